import type { VNode } from 'preact';
import { acrossSentence, plansTable, plansTitle } from '../report/across.js';
import { plural } from '../report/format.js';
import type { Summary } from '../report/summary.js';
import { MOST_DRIVERS_SHOWN } from '../report/uncertainty.js';
import { DataTable, Section } from './document.js';
import { Tornado } from './tornado.js';

/** How a plan fares in each scenario, or over the uncertain inputs. Nothing for a study with neither. */
export function Futures({ summary }: { summary: Summary }): VNode {
  // A browser may hold the summary of an earlier release, which lacks these.
  const { best, range, planScenarios = [], drivers = [] } = summary;
  const unshown = drivers.length - MOST_DRIVERS_SHOWN;
  return (
    <>
      {planScenarios.length > 0 && (
        <Section
          title="The plan in each scenario"
          lead={`${plansTitle(summary)}. ${acrossSentence(summary)}`}
        >
          <DataTable table={plansTable(summary)} />
        </Section>
      )}
      {best && range && drivers.length > 0 && (
        <Section
          title="What drives the throughput"
          lead="Each bar moves one input to an end of its range. The upright line is the plan at the study's own values."
        >
          <Tornado
            drivers={drivers.slice(0, MOST_DRIVERS_SHOWN)}
            centre={best.throughput}
            range={range}
            clock={summary}
          />
          {unshown > 0 && (
            <p class="quiet">The chart leaves out {plural(unshown, 'input')} with less effect.</p>
          )}
        </Section>
      )}
    </>
  );
}
