import { expect, test } from 'vitest';
import { expectRefusal, read } from '../support/reading.js';
import { workbook } from '../support/workbook.js';

const LINE = {
  stations: [
    { name: 'saw', mean: 52.5, scv: 0.25 },
    { name: 'mill', mean: 65, scv: 4 },
    { name: 'wash', mean: 48, scv: 1 },
  ],
  buffers: [2, 3],
};
const BODY = 'saw,52.5,0.25,2\nmill,65,4,3\nwash,48,1,';
const CLEAN = `name,mean,scv,buffer\n${BODY}`;
const withHeader = (header) => `${header}\n${BODY}`;

test.each([
  [
    "Excel's hint and additions",
    `sep=;\nname;mean;scv;buffer\n="saw";'52,5;="0,25";2\nmill;6,50E+01;4;3\nwash;48;1;;;\n;;;\n\x1a`,
  ],
  [
    'spaces around quoted cells',
    'name, mean, scv, buffer\n"saw" , "52.5", 0.25, 2\n mill , 65, 4, 3\nwash, 48, 1',
  ],
  ['quoted decimal commas', 'name,mean,scv,buffer\nsaw,"52,5","0,25",2\nmill,65,4,3\nwash,48,1,'],
  [
    'a title that names fields',
    `Mean cycle time and SCV per station; buffer plan\nExported,2026\n\n${CLEAN}`,
  ],
  ['an empty first row and column', `,,\n${CLEAN.replace(/^/gm, ',')}`],
  ['summary rows and a footnote', `${CLEAN}\nTotal,165.5,,5\nAverage,55.2,1.75,\n\nSource: time study`],
  ['a total without a label', `${CLEAN}\n,165.5,,5`],
  [
    'a repeated header, a comment and a gap',
    CLEAN.replace('mill', 'name,mean,scv,buffer\n# old,1,1,1\n\nmill'),
  ],
  ['a row for each buffer', 'name,mean,scv,buffer\nsaw,52.5,0.25,\nB1,,,2\nmill,65,4,\nB2,,,3\nwash,48,1,'],
  ['buffers before their stations', 'name,mean,scv,buffer before\nsaw,52.5,0.25,\nmill,65,4,2\nwash,48,1,3'],
  [
    'a Markdown table',
    '| name | mean | scv | buffer |\n|---|--:|--|---|\n| saw | 52.5 | 0.25 | 2 |\n| mill | 65 | 4 | 3 |\n| wash | 48 | 1 | |',
  ],
  [
    'single spaces under a header of several words',
    'station cycle time scv buffer after\nsaw 52,5 0,25 2\nmill 65 4 3\nwash 48 1',
  ],
  ['a header behind #', '# name mean scv buffer\nsaw 52.5 0.25 2\nmill 65 4 3\nwash 48 1'],
  [
    'aligned text with holes',
    'name  mean  cv   scv  buffer\nsaw   52.5  0.5       2\nmill  65         4    3\nwash  48    1',
  ],
  [
    'stations as columns, under a title',
    'Line 4\n,saw,mill,wash,Total\nMean,52.5,65,48,165.5\nSCV,1/4,4,1\nBuffer,2,3',
  ],
  [
    'a standard deviation',
    'Machine,Avg. cycle time,Std Dev,Buffer size\nsaw,52.5,26.25,2\nmill,65,130,3\nwash,48,48,0',
  ],
  [
    'a variance',
    'Step,Process,CT,Variance,Buffer\n1,saw,52.5,689.0625,2\n2,mill,65,16900,3\n3,wash,48,2304,n/a',
  ],
  ['percentages', 'name,mean,CV %,buffer\nsaw,52.5,50,2\nmill,65,200,3\nwash,48,100 %,'],
  ['an unknown header over the names', withHeader('Poste,mean,scv,buffer')],
  [
    'zeros for stations that never fail',
    'name,mean,scv,mtbf,mttr,buffer\nsaw,52.5,0.25,0,0,2\nmill,65,4,-,-,3\nwash,48,1,inf,0,',
  ],
])('reads %s', async (_, text) => {
  const { stations, buffers, timeUnit } = await read('line.txt', text);
  expect({ stations, buffers, timeUnit }).toEqual({ ...LINE, timeUnit: null });
});

test.each([
  ['in headers', withHeader('name,mean [s],scv,buffer (pcs)')],
  ['as suffixes', withHeader('station_name,cycleTimeSec,SCV,buffer_after')],
  ['in words', withHeader('name,"Mean time, in seconds",CV²,buffer')],
  ['in a row', withHeader('name,mean,scv,buffer\n,s,-,parts')],
  ['in a column', 'name,mean,unit,scv,buffer\nsaw,0.875,min,0.25,2\nmill,65,s,4,3\nwash,48000,ms,1,'],
  [
    'in a group title',
    `,Cycle time (min),,\nname,mean,sd,buffer\nsaw,0.875,0.4375,2\nmill,1:05,2:10,3\nwash,0.8,48s,`,
  ],
  ['in values', 'name mean scv buffer\nsaw PT52.5S 0.25 2\nmill 1min5s 4 3\nwash 0.8 min 1'],
  [
    'as a rate',
    'name,mean,parts/h,scv,buffer\nsaw,52.5s,68.6,0.25,2\nmill,0 days 00:01:05,,4,3\nwash,48s,75,1,',
  ],
])('reads units %s', async (_, text) => {
  const { stations, buffers, timeUnit } = await read('line.txt', text);
  expect({ stations, buffers, timeUnit }).toEqual({ ...LINE, timeUnit: 'seconds' });
});

test.each([
  ['mtbf,mttr', '"3,600",400'],
  ['MTTF,Repair time', '3 600,400'],
  ['mtbf,mttr', "3'600.0,400"],
  ['availability,mttr', '90%,400'],
  ['Availability (%),mttr', '90,400'],
  ['uptime,mtbf', '0.9,3600'],
  ['mtbf,mttr,availability', '3600,400,90'],
  ['mtbf,repair rate', '3600,0.0025'],
])('reads breakdowns from %s as %s', async (header, cells) => {
  const { stations } = await read('line.csv', `mean,scv,${header}\n50.5,0,${cells}`);
  expect(stations).toMatchObject([{ mtbf: 3600, mttr: 400 }]);
});

test('a flag settles what a file leaves open', async () => {
  const text = 'mean;scv;mtbf;mttr\n50;0;3.600;2 min';
  const { stations } = await read('a.csv', text, { decimal: 'comma', timeUnit: 's' });
  expect(stations).toMatchObject([{ mean: 50, mtbf: 3600, mttr: 120 }]);
});

test('limits and prices may stand in the table', async () => {
  const { search } = await read(
    'a.csv',
    'mean,scv,min buffer,max buffer,cost per place\n1,1,1,,2.5\n1,1,,4,3\n1,1',
  );
  expect(search).toMatchObject({ min: [1, 0], max: [null, 4], cost: [2.5, 3] });
});

test('whatever is left out is named', async () => {
  const { notices } = await read(
    'a.csv',
    'name,mean,scv,buffer,Notes,takt\nsaw,1,1,2,"old, 1987",9\nmill,1,1,7,,9\nSum,2',
  );
  for (const mention of [
    'ignored columns: "Notes", "takt"',
    'row 4 ("Sum")',
    'ignored the buffer of station 2',
  ])
    expect(notices).toContain(mention);
});

test.each([
  ['CV (squared)', '0.25', 0.25],
  ['CV (sd/mean)', '0.5', 0.25],
  ['variance', '0.25 min', 0.25],
  ['variance (min²)', '900 s', 0.25],
])('%s of %s beside a mean of a minute is an SCV of %s', async (header, cell, scv) => {
  expect((await read('a.csv', `name,mean,${header}\nsaw,1 min,${cell}`)).stations[0].scv).toBeCloseTo(
    scv,
    12,
  );
});

test('brackets tell the buffer columns apart', async () => {
  const text = 'name,mean,scv,Buffer (before),Buffer (min),Buffer (max)\na,1,1,,1,5\nb,1,1,2,0,6\nc,1,1,3,,';
  expect(await read('a.csv', text)).toMatchObject({ buffers: [2, 3], search: { min: [1, 0], max: [5, 6] } });
});

test('a subtotal with a name of its own is known by its sum', async () => {
  const text = CLEAN.replace('\nwash', '\nTotal machining,117.5,4.25,5\nwash');
  expect((await read('a.csv', text)).stations).toEqual(LINE.stations);
});

test('an unnamed last row is a total only if it sums all the stations', async () => {
  const { stations } = await read('a.csv', 'name,mean,scv\nsaw,50,1\nmill,20,1\nwash,25,1\n,45,1');
  expect(stations.map(({ mean }) => mean)).toEqual([50, 20, 25, 45]);
});

test('whatever is assumed is named', async () => {
  const text = 'name,mean,unit,scv,mtbf,mttr (min),Buffer (planned)\nsaw,1,min,0,600,10,2\nmill,9,s,1,,,';
  const { notices } = await read('a.csv', text, { column: 'B' });
  for (const mention of ['under "mtbf" is taken to be in', 'passing over "planned"', 'ignored --column'])
    expect(notices).toContain(mention);
});

test('what is likely a mistake is pointed out', async () => {
  const { notices } = await read('a.csv', 'name,mean,scv,mtbf,mttr\nsaw,1,0,5,900');
  expect(notices).toContain('under repair for longer than it works');
});

test('columns give the fields of a general line', async () => {
  const { stations } = await read(
    'a.csv',
    `name,mean (s),scv,No. of machines,Scrap %,Rework,Transit (min),Batch,Next station,Arrivals
feed,9,1,,,,,,,yes
saw,1,0,2,3,5%,0.5,4,join,
cover,1,0,,,,,,,
join,1,0,,,,,,,`,
  );
  expect(stations.slice(0, 2)).toMatchObject([
    { arrivals: true },
    { machines: 2, scrap: 0.03, rework: 0.05, transit: 30, batch: 4, feeds: 'join' },
  ]);
});

test('Windows-1252 keeps its own letters', async () => {
  const { stations, notices } = await read(
    'a.csv',
    Buffer.from('name;mean;scv\nS\xe4ge \x96 \x80;1;1', 'latin1'),
  );
  expect([stations[0].name, notices]).toEqual(['Säge – €', expect.stringContaining('Windows-1252')]);
});

test.each([
  ['name;mean;scv\nsaw;1,234;1', /cell B2: "1,234" can be 1\.234 or 1234.*--decimal/],
  ['name,mean,scv\nsaw,52,5,1', /cell D2: the row has more values than the header/],
  ['name,mean,scv\nsaw,fast,1', /cell B2: mean must be a time.*"fast"/],
  ['name,mean,scv\nsaw,-3,1', /cell B2: mean must be a time of 0 or more/],
  ['name,mean,scv\nsaw,01.05.2026,1', /cell B2/],
  ['name,mean,scv\nsaw,10%,1', /cell B2/],
  ['name,mean,scv\nsaw,1:75,1', /cell B2/],
  ['name,mean,scv,buffer\nsaw,1,1,2.5\nmill,1,1', /cell D2: buffer must be a whole number/],
  ['name,saw,mill\nmean,1,#DIV/0!\nscv,1,1', /cell C2: mean/],
  [
    'name,mean,scv\nsaw,45s,1\nmill,50,1',
    /row 2 has a unit and mean of station 2 \("mill"\) in row 3 has none/,
  ],
  ['name,mean,scv,MTBF (h),MTTR (min)\nsaw,50,0,2,10', /mtbf .* has a unit and mean .* has none/],
  ['name,mean (ticks),scv\nsaw,50,0', /cell B1: "ticks"/],
  ['name,mean,average,scv\nsaw,1,2,1', /"mean" \(cell B1\) and "average" \(cell C1\) both give the mean/],
  ['name,mean,sd,cv\nsaw,10,5,0.1', /row 2: station 1 \("saw"\): cv and sd contradict/],
  ['name,mean,scv\nsaw,1,1\nmill,,', /row 3: station 2 \("mill"\): mean is missing/],
  ['name,mean,scv,buffer\nsaw,1,1,\nmill,1,1,3', /buffer before/],
  ['name,mean,scv,buffer\nsaw,1,1,2\nmill,1,1,\nwash,1,1,', /"mill"\) in row 3: buffer is missing/],
  ['mean,scv,availability\n1,1,90%', /mttr is missing/],
  ['mean,scv,availability,mtbf,mttr\n1,1,80%,90,10', /contradicts mtbf and mttr/],
  ['saw,52,1\nmill,48,1', /no header names a mean/],
  ['name,mean,scv', /no station after the header/],
  ['name,mean,scv\n"saw,1,1', /row 2: a quote is opened/],
  [' \n', /empty/],
  ['name,mean,scv,buffer\nsaw,50,1,\nmill,,,2\npack,40,1,', /row 3: station 2 \("mill"\)/],
  [
    'name,mean,scv\nsaw,50,1\nmill,9,1\nTotal inspection,45,1\npack,40,1',
    /row 4: .* may be a station or a total/,
  ],
  [',Cycle (s),,,\nname,mean,scv,mtbf,mttr\nsaw,50,0,600,10', /has a unit and mtbf .* has none/],
])('refuses %j', (text, message) => expectRefusal(read('line.csv', text), message));

test("a workbook's formats tell durations, percentages and units", async () => {
  const rows = [
    ['Station', 'Cycle time', 'CV (%)', 'Buffer'],
    ['saw', { value: 52.5 / 86_400, format: 'mm:ss.0' }, { value: 0.5, format: '0%' }, 2],
    ['mill', { value: 65 / 86_400, format: '[h]:mm:ss' }, 200, 3],
    ['wash', { value: 0.8, format: '0.0 "min"' }, '100%'],
  ];
  const { stations, buffers, notices } = await read(
    'a.xlsx',
    await workbook({ Cover: [['Plan 2027']], Line: rows }),
  );
  expect({ stations, buffers }).toEqual(LINE);
  expect(notices).toContain('read the sheet "Line"');
});

test('a workbook with several lines needs a sheet, and a date is no time', async () => {
  const line = (mean) => [
    ['mean', 'scv'],
    [mean, 1],
  ];
  const bytes = await workbook({
    Old: line(1),
    New: line(2),
    Odd: line({ value: new Date('2026-05-01'), format: 'dd.mm.yyyy' }),
  });
  await expectRefusal(read('a.xlsx', bytes), /--sheet: "Old", "New", "Odd"/);
  for (const sheet of ['new', 2]) expect((await read('a.xlsx', bytes, { sheet })).stations[0].mean).toBe(2);
  await expectRefusal(read('a.xlsx', bytes, { sheet: 'Next' }), /no sheet "Next"; the workbook has "Old"/);
  await expectRefusal(read('a.xlsx', bytes, { sheet: 'Odd' }), /cell A2: .*made it a date/);
  await expectRefusal(read('a.xlsx', bytes.subarray(0, 900)), /damaged/);
});
