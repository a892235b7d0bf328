#!/usr/bin/env node
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

// The command's entry. Some commands are called in loops and from scripts, and loading their code would take longer than
// solving a small line. So each comes as one script, and its first run keeps the bytecode that V8 made of it. V8 hardly
// checks bytecode, so none is shipped, and a folder that machines share has one file for each kind.

const SCRIPTS = new Map([
  ['evaluate', 'evaluate.cjs'],
  ['optimize', 'search.cjs'],
  ['sweep', 'search.cjs'],
]);

function runScript(name: string): void {
  const filename = path.join(__dirname, name);
  const bytecode = `${filename}.${process.platform}-${process.arch}-${process.version}.cache`;
  const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
  const script = new vm.Script(`(function (require, __filename) {${fs.readFileSync(filename, 'utf8')}\n})`, {
    filename,
    cachedData,
  });
  // Bytecode is made only for functions that have run.
  if (!cachedData) process.on('exit', (status) => status === 0 && keep(script, bytecode));
  script.runInThisContext()(require, filename);
}

function keep(script: vm.Script, file: string): void {
  const draft = `${file}.${process.pid}.cache`;
  try {
    fs.accessSync(__dirname, fs.constants.W_OK);
    fs.writeFileSync(draft, script.createCachedData());
    fs.renameSync(draft, file);
  } catch {
    // In a folder that cannot be written to, each start compiles the script.
  }
}

const script = SCRIPTS.get(process.argv[2]);
if (script) runScript(script);
else import('./main.js');
