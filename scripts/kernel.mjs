// Compiles assembly/ to two WebAssembly modules: the simulation's kernel and the Markov chains. Beside the kernel stands
// the layout that the compiler gave to assembly/records.ts.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { ElementKind } from 'assemblyscript';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const FLAGS = ['--runtime', 'stub', '--importMemory', '--noAssert', '-O3', '--outFile', 'module.wasm'];
const KERNEL_FLAGS = ['--enable', 'simd', '--noExportMemory', '--disableWarning', '112'];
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

/** `constantsOf` gives the constants of each generated file, from the module's bytes and the compiler's own state. */
async function compile(args, folder, constantsOf) {
  const compiled = {};
  const { error } = await asc.main([...args, ...FLAGS], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => Object.assign(compiled, { bytes }),
    transforms: [
      class {
        afterCompile(module) {
          Object.assign(compiled, { features: module.getFeatures(), program: this.program });
        }
      },
    ],
  });
  if (error) process.exit(1);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, constants] of Object.entries(constantsOf(compiled))) {
    const lines = Object.entries(constants).map(([name, value]) => `export const ${name} = ${value};\n`);
    writeFileSync(`${folder}/${file}.ts`, lines.join(''));
  }
}

const asText = (bytes) => ({ WASM: `'${Buffer.from(bytes).toString('base64')}'` });

export async function compileKernel() {
  await compile(
    ['assembly/kernel.ts', ...KERNEL_FLAGS],
    'src/solver/simulation/generated',
    ({ bytes, features, program }) => ({
      wasm: asText(inlined(bytes, features)),
      layout: Object.fromEntries(
        Object.entries(layoutOf(program)).map(([name, value]) => [name, `${JSON.stringify(value)} as const`]),
      ),
    }),
  );
  await compile(
    ['assembly/chains/index.ts', '--uncheckedBehavior', 'always'],
    'src/solver/window/generated',
    ({ bytes }) => ({
      wasm: asText(bytes),
    }),
  );
}
