// Compiles assembly/ to WebAssembly. The bytes go into a module, so that the solver reads no file and runs in a browser
// too. Beside them stands the layout that the compiler gave to assembly/records.ts.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { ElementKind } from 'assemblyscript';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const FOLDER = 'src/solver/simulation/generated';
const FLAGS = [
  ...['--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noExportMemory', '--noAssert', '-O3'],
  ...['--disableWarning', '112', '--outFile', 'kernel.wasm'],
];
/** The largest function that is inlined wherever it is called, and where it is called once. Larger ones gain nothing. */
const INLINED = { always: 300, once: 3000 };

/** V8 does not inline WebAssembly calls, and the compiler's own optimiser overrides these limits. */
function inlined(bytes, features) {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(features);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(INLINED.always);
  binaryen.setOneCallerInlineMaxSize(INLINED.once);
  module.runPasses(['inlining-optimizing']);
  return module.emitBinary();
}

function layoutOf(program) {
  const layout = { RECORDS: {} };
  for (const [name, element] of program.filesByName.get('assembly/records').exports) {
    if (element.kind === ElementKind.Enum)
      layout[name] = Object.fromEntries([...element.members.keys()].map((member, value) => [member, value]));
    else if (element.kind === ElementKind.Global)
      layout[name] = Number(element.initializerNode.range.toString());
    else {
      const { members, nextMemoryOffset } = program.resolver.resolveClass(element, null);
      const fields = [...members]
        .filter(([, member]) => member.instance)
        .map(([field, { instance }]) => {
          const type = String(instance.type);
          return [
            field,
            { offset: instance.memoryOffset, type: /^(f64|i64|v128)$/.test(type) ? type : 'i32' },
          ];
        });
      layout.RECORDS[name] = {
        bytes: 16 * Math.ceil(nextMemoryOffset / 16),
        fields: Object.fromEntries(fields),
      };
    }
  }
  return layout;
}

export async function compileKernel() {
  let bytes;
  let layout;
  let features;
  const { error } = await asc.main(['assembly/kernel.ts', ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_name, content) => {
      bytes = content;
    },
    transforms: [
      class {
        afterCompile(module) {
          features = module.getFeatures();
          layout = layoutOf(this.program);
        }
      },
    ],
  });
  if (error) process.exit(1);
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(
    `${FOLDER}/wasm.ts`,
    `export const WASM = '${Buffer.from(inlined(bytes, features)).toString('base64')}';\n`,
  );
  const constants = Object.entries(layout).map(
    ([name, value]) => `export const ${name} = ${JSON.stringify(value)} as const;\n`,
  );
  writeFileSync(`${FOLDER}/layout.ts`, constants.join(''));
}
