#!/usr/bin/env node
import fs = require('node:fs');
import path = require('node:path');
import vm = require('node:vm');

// The command's entry. `evaluate` is called in loops and from scripts, and loading its code would take longer than
// solving a small line. So it comes as one script, with the bytecode that V8 made of it during the build. Another
// version of V8 ignores that bytecode, and compiles the script as usual.

function runEvaluate(): vm.Script {
  const filename = path.join(__dirname, 'evaluate.cjs');
  const bytecode = `${filename}.cache`;
  const cachedData = fs.existsSync(bytecode) ? fs.readFileSync(bytecode) : undefined;
  const script = new vm.Script(`(function (require, __filename) {${fs.readFileSync(filename, 'utf8')}\n})`, {
    filename,
    cachedData,
  });
  script.runInThisContext()(require, filename);
  return script;
}

/** The build takes the bytecode from this. */
export = process.argv[2] === 'evaluate' ? runEvaluate() : import('./main.js');
