import type { VNode } from 'preact';
import { plural } from '../report/format.js';
import { describeMethod, lineTable } from '../report/line-text.js';
import type { ReportData } from '../report/report-data.js';
import { certaintySentence, runSentence } from '../report/wording.js';
import type { ConcreteMethod } from '../solver/types.js';
import { LongTable, Section, Warnings } from './document.js';

const METHODS: Record<ConcreteMethod, string> = {
  exact: 'Its figures come from solving the whole line as one Markov chain, so they have no sampling noise.',
  simulation: 'Its figures come from simulating the line, and ± marks a 95% interval.',
  window:
    'Its figures come from overlapping Markov chains of a few stations each, which is an approximation.',
  'moon-shin':
    'Its figures come from the decomposition of Moon and Shin (2019), which can be several percent off.',
};

export function Methods({ data: { summary, study, methods } }: { data: ReportData }): VNode {
  const { best, warnings, command } = summary;
  const used = methods
    .map((one) => `${plural(one.evaluations, 'evaluation')} by ${describeMethod(one)}`)
    .join('; ');
  return (
    <Section title="How this was worked out">
      {best && (
        <p>
          {certaintySentence(summary)} {METHODS[best.method]}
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
