#!/usr/bin/env bash
# Installs the package into empty folders, from its tarball and from a git URL, and runs the main job in each, by the
# command and by the library. Install scripts run, as they do for a user. Build first.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL REDIS_URL

# This comes first, so that a script that downloads never gets to run.
(cd "$repository" && npx --no vitest run test/package/install-scripts.test.ts)

tarball=$(cd "$repository" && npm pack --silent --ignore-scripts --pack-destination "$scratch" | tail -n 1)
for source in "$scratch/$tarball" "git+file://$repository"; do
  cd "$(mktemp -d -p "$scratch")"
  echo '{}' > package.json
  npm install --no-audit --no-fund --loglevel=error "$source"
  export TANDEMLINE_HOME=$PWD/home
  npx --no tandemline optimize node_modules/tandemline/examples/gearbox.yaml > answer.txt
  grep 'completed' answer.txt
  npx --no tandemline ui --export workbench.html
  cmp workbench.html node_modules/tandemline/dist/workbench.html
done

cat > user.mts <<'END'
import { show, type Summary } from 'tandemline';
import { evaluate } from 'tandemline/solver';
const { status }: Summary = await show('latest');
console.log(status, evaluate({ stations: [1, 1].map((mean) => ({ mean, scv: 1 })), buffers: [2] }).throughput.toFixed(3));
END
"$repository/node_modules/.bin/tsc" --strict --module nodenext --target es2023 --types node user.mts
node user.mjs | grep 'completed 0.800'
