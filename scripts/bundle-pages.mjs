// The scripts for browsers. The workbench is one, and holds, compressed, its workers, the examples and the manual.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { Marked } from 'marked';
import { licencesOf } from './licences.mjs';

const WEB = resolve('src/ui/engine/web');
/** Each with the files that it names. */
const EXAMPLES = [
  ['A spreadsheet of eight stations', 'engine-block.csv'],
  ['Observed times and what-ifs', 'what-if.yaml', 'wash-times.csv'],
  ['Side lines, scrap and pallets', 'assembly-line.yaml'],
  ['Lanes and a repair loop', 'lanes-and-repair.yaml'],
  ['Machines and spares to buy', 'pump-housing.yaml'],
  ['One plan for three futures', 'three-futures.yaml'],
  ['A bottling line, in metres', 'bottling.yaml'],
  ['The table of the first lesson', 'plant-table.csv'],
  ['A log of scans', 'scans.csv'],
];

const withoutNode = {
  name: 'without Node',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:(crypto|os)$/ }, () => ({ path: `${WEB}/node.ts` }));
    bundler.onResolve({ filter: /\/worker\/threads\.js$/ }, () => ({ path: `${WEB}/threads.ts` }));
  },
};

/** Returns the files that went into them. */
export async function bundlePages() {
  const inputs = [];
  async function bundle(entry, texts = {}, more = {}) {
    const { outputFiles, metafile } = await build({
      entryPoints: [entry],
      define: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, JSON.stringify(text)])),
      ...{ bundle: true, minify: true, charset: 'utf8', write: false, metafile: true, legalComments: 'none' },
      loader: { '.css': 'text' },
      ...more,
    });
    inputs.push(...Object.keys(metafile.inputs));
    return outputFiles[0].text;
  }
  const engine = await bundle(
    'src/ui/engine/main.ts',
    {},
    { plugins: [withoutNode], alias: { 'node:path': 'path-browserify' }, inject: [`${WEB}/globals.ts`] },
  );
  const thread = await bundle(`${WEB}/thread.ts`);
  const app = (texts) => bundle('src/ui/app/main.tsx', texts, { format: 'esm' });
  // A first pass tells which packages the page holds.
  await app();
  const packed = JSON.stringify({ engine, thread, manual: manual(licencesOf(inputs)), examples: examples() });
  writeFileSync('dist/bin/workbench.js', await app({ PACKED: gzipSync(packed).toString('base64') }));
  writeFileSync('dist/bin/browser.js', await bundle('src/ui/browser.ts', {}, { format: 'esm' }));
  return inputs;
}

function examples() {
  return EXAMPLES.map(([title, ...names]) => ({
    title,
    files: names.map((name) => ({ name, text: readFileSync(`examples/${name}`, 'utf8') })),
  }));
}

/** HTML by page. A link to another becomes #page/heading, and one to any other file of the project only its text. */
function manual(licences) {
  const names = readdirSync('docs').flatMap((file) => /^(.+)\.md$/.exec(file)?.[1] ?? []);
  const render = (page, markdown) => {
    const renderer = {
      heading({ tokens, depth, text }) {
        const id = text
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-');
        return `<h${depth + 1} id="${page}/${id}">${this.parser.parseInline(tokens)}</h${depth + 1}>`;
      },
      link({ href, tokens }) {
        const [, target = page, heading] = /^(?:(?:docs\/)?([\w-]+)\.md)?(?:#(.+))?$/.exec(href) ?? [
          null,
          null,
        ];
        const text = this.parser.parseInline(tokens);
        return target ? `<a href="#${[target, heading].filter(Boolean).join('/')}">${text}</a>` : text;
      },
      image({ href, text }) {
        if (page === 'contents') return '';
        return `<img alt="${text}" src="data:image/png;base64,${readFileSync(`docs/${href}`, 'base64')}">`;
      },
    };
    return new Marked({ renderer }).parse(markdown);
  };
  const readme = readFileSync('README.md', 'utf8');
  const contents = `# Manual\n${readme.slice(readme.indexOf('## Docs') + 7)}\n${/## Limits[^#]+/.exec(readme)[0]}\n[Licences](licences.md)`;
  const texts = [
    ['contents', contents],
    ['licences', `# Licences\n~~~~\n${readFileSync('LICENSE', 'utf8')}\n${licences}\n~~~~`],
    ...names.map((name) => [name, readFileSync(`docs/${name}.md`, 'utf8')]),
  ];
  return Object.fromEntries(texts.map(([page, markdown]) => [page, render(page, markdown)]));
}
