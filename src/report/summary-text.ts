import { printable } from './format.js';
import { noticesText, warningsText } from './line-text.js';
import type { Summary } from './summary.js';
import { allocationTable, detailTables } from './summary-tables.js';
import { textTable } from './table.js';
import { bottleneckSentence, certaintySentence, headline, runSentence } from './wording.js';

export function summaryText(summary: Summary): string {
  const answer = [
    textTable(allocationTable(summary)),
    [bottleneckSentence(summary), certaintySentence(summary)].map(printable).join('\n'),
    ...detailTables(summary).map(([title, table]) => `${title}\n${textTable(table)}`),
  ];
  return [
    printable(headline(summary)),
    ...(summary.best ? answer : []),
    ...warningsText(summary.warnings),
    ...noticesText(summary.notices),
    runSentence(summary),
  ].join('\n\n');
}
