#!/usr/bin/env bash
# Installs the package into empty folders, from its tarball and from a git URL, and runs the main job in each.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unset DATABASE_URL REDIS_URL

tarball=$(cd "$repository" && npm pack --silent --pack-destination "$scratch" | tail -n 1)
for source in "$scratch/$tarball" "git+file://$repository"; do
  cd "$(mktemp -d -p "$scratch")"
  echo '{}' > package.json
  npm install --no-audit --no-fund --loglevel=error "$source"
  TANDEMLINE_HOME=$PWD/home npx --no tandemline optimize node_modules/tandemline/examples/gearbox.yaml > answer.txt
  grep 'completed' answer.txt
done
