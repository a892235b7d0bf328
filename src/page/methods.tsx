import type { VNode } from 'preact';
import { plural } from '../report/format.js';
import { describeMethod, lineTable } from '../report/line-text.js';
import type { ReportData } from '../report/report-data.js';
import { certaintySentence, runSentence } from '../report/wording.js';
import { methodOf } from '../solver/methods/table.js';
import { LongTable, Section, Warnings } from './document.js';

export function Methods({ data: { summary, study, methods } }: { data: ReportData }): VNode {
  const { best, warnings, command } = summary;
  const used = methods
    .map((one) => `${plural(one.evaluations, 'evaluation')} by ${describeMethod(one)}`)
    .join('; ');
  return (
    <Section title="How this was worked out">
      {best && (
        <p>
          {certaintySentence(summary)} Its figures come from {methodOf(best.method).source}.
        </p>
      )}
      <Warnings warnings={warnings} />
      <p>
        The model has one machine at each station, and processing times that are independent of one another.
        The first station always has a part, and the last is never blocked.
      </p>
      <LongTable table={lineTable(study)} label={`All ${study.stations.length} stations`} />
      <p class="quiet">
        {runSentence(summary)} {methods.length > 1 && `It made ${used}.`}
      </p>
      {command && (
        <>
          <p>To reproduce it:</p>
          <pre>{command}</pre>
        </>
      )}
    </Section>
  );
}
