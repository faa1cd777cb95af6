#!/usr/bin/env bash
# Installs the package outside the checkout, from its tarball and from its git URL, and uses it on the machine's Node.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill "$server"; rm -rf "$scratch"' EXIT
export HELMHOLTZ_DB=$scratch/runs.db

tarball=$(cd "$root" && npm pack --silent --pack-destination "$scratch")
for source in "$scratch/$tarball" "git+file://$root#$(git -C "$root" rev-parse HEAD)"; do
  cd "$(mktemp -d "$scratch/user-XXXX")"
  echo '{ "private": true }' >package.json
  npm install --no-audit --no-fund --loglevel=error "$source"
  helmholtz=node_modules/.bin/helmholtz
  examples=node_modules/helmholtz-workbench/resources/examples

  $helmholtz solve "$examples/paper-1-plane-wave.yaml" | tee solved.txt
  $helmholtz runs export "$(grep -oP 'saved as \K\w+' solved.txt)" report.html
  grep -q 'data:image/png' report.html
  $helmholtz verify >verify.txt || { cat verify.txt; exit 1; }

  sed -n '/^```ts$/,/^```$/{/^```/!p}' "$root/docs/library.md" >example.mts
  node "$root/node_modules/typescript/bin/tsc" --noEmit --strict --module nodenext example.mts
  node_modules/.bin/node example.mts

  exec {address}< <(exec $helmholtz serve)
  server=$!
  read -r -t 60 -u "$address" url
  node -e 'fetch(process.argv[1]).then((page) => page.text()).then((html) => assert.match(html, /<script/))' "$url"
  # The examples are listed by a process of their own.
  node -e 'fetch(process.argv[1]).then((list) => list.text()).then((json) => assert.match(json, /muffler/))' "${url/\?/api/examples?}"

  # On an old Node this is only the launcher. The output ends once nothing that it started is left.
  kill -KILL "$server"
  server=
  timeout 30 cat <&"$address"
  echo "Installed from $source: solve, verify, serve and the library work."
done
