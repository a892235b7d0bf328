import { expect, test } from 'vitest';
import { hasBrowser, newPage, overflowsSideways } from '../support/browser.js';
import { newGate } from '../support/clock.js';
import { runJson, startWorker, until } from '../support/command.js';
import { longSweep } from '../support/long-sweep.js';
import { newInstallation, query } from '../support/servers.js';
import { startUi } from '../support/ui.js';
import { inBrowser, openServed } from '../support/workbench.js';

inBrowser(
  'a long search shows its progress, leaves the page free, and can be cancelled; closing interrupts one',
  async () => {
    const { env, page, ui, button, field, figures, useLine } = await openServed();
    const statuses = async () =>
      (await query(env.DATABASE_URL, 'SELECT status FROM run ORDER BY created_at')).map(
        ({ status }) => status,
      );
    await button('A spreadsheet of eight stations').click();
    await useLine();
    await button('Find better buffers').click();
    await page.getByText('Time and method').click();
    await field('Use all of that time').selectOption('Yes');
    await button('Search').click();
    await page.getByRole('alert').getByText('The search is to use all of its time').waitFor();
    await field('Time limit').fill('1 h');
    await button('Search').click();
    await page.getByText('The best use of 42 places so far').waitFor();

    await button('1 Line').click();
    await field('Time of Wash').fill('2 min');
    await figures.getByText('The bottleneck is Wash').first().waitFor();
    await button('2 Buffers').click();
    await button('Cancel').click();
    await page.getByText('The search is cancelled.').waitFor();

    await button('Search').click();
    await until(async () => (await statuses()).length === 2);
    await page.goto('about:blank');
    ui.child.kill('SIGTERM');
    expect((await ui.ended).status).toBe(0);
    expect(await statuses()).toEqual(['cancelled', 'interrupted']);
  },
);

test.skipIf(!hasBrowser)('the list shows a run advance, and opens its report', async () => {
  const env = await newInstallation();
  const page = await newPage({ width: 380 });
  await page.goto((await startUi(env)).url);
  await page.getByText('No runs yet').waitFor();
  await runJson([...longSweep(), '--budget', 30, '--name', '<b>night</b>', '--detach'], env);
  await page.getByText('waiting for a worker').waitFor();

  const gate = newGate();
  await startWorker({ ...env, ...gate.env });
  const figure = async (label) =>
    Number.parseFloat((await page.locator(`[data-label="${label}"]`).innerText()).replaceAll(',', ''));
  const first = await until(() => figure('Evaluations'));
  gate.admit();
  await until(
    async () =>
      (await figure('Evaluations')) > first &&
      (await figure('Best so far')) > 0 &&
      (await figure('Per second')) > 0,
  );
  expect([await figure('Workers'), await figure('Failed'), await overflowsSideways(page)]).toEqual([
    1,
    0,
    false,
  ]);

  await page.getByRole('link', { name: '<b>night</b>' }).click();
  await page.getByText('The best use of 30 places so far').waitFor();
  await runJson(['cancel', 'latest'], env);
  await page.getByText('The run is cancelled').waitFor();
});
