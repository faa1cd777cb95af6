#!/usr/bin/env bash
# Installs those of the Debian packages named that are missing, with no questions. Only then does it need root.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

missing=()
for package; do
  [[ $(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] || missing+=("$package")
done
[ ${#missing[@]} -gt 0 ] || exit 0

# A new machine has no lists of packages. A source that does not answer matters only if it holds one of ours.
apt-get update || true
DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 install --yes --no-install-recommends "${missing[@]}"
