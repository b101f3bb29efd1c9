#!/bin/bash
# with-engine.sh COMMAND... runs COMMAND beside a private Podman engine, on Debian, as root, without any registry.
# Both run in network and mount namespaces of their own, so the machine's network and any other engine are untouched.
# COMMAND gets DOCKER_HOST, and the local images in STAGES_TEST_BUSYBOX_IMAGE and STAGES_POSTGRES_IMAGE.
set -euo pipefail
here=$(dirname "$(realpath "$0")")

say() { echo "with-engine: $*" >&2; }

install_missing() {
  local package missing=()
  for package in podman runc netavark iptables iproute2 busybox-static dropbear-bin; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "installing ${missing[*]}"
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

if [[ ${1:-} != --inside ]]; then
  (($#)) || { say 'usage: tools/containers/with-engine.sh COMMAND...'; exit 2; }
  ((EUID == 0)) || { say 'this needs root, to install Podman and to make namespaces'; exit 2; }
  install_missing
  exec unshare --net --mount bash "$0" --inside "$@"
fi
shift

work=$(mktemp -d /tmp/stages-engine.XXXXXX)
# Images and containers live in memory, and go when the namespace does.
mount -t tmpfs tmpfs "$work"
ip link set lo up

export CONTAINERS_CONF=$work/containers.conf CONTAINERS_REGISTRIES_CONF=$work/registries.conf
: >"$CONTAINERS_REGISTRIES_CONF"
cat >"$CONTAINERS_CONF" <<CONF
[containers]
# Podman's own defaults can be above the machine's hard limits.
default_ulimits = ["nofile=4096:4096", "nproc=4096:4096"]
log_driver = "k8s-file"
[network]
network_backend = "netavark"
network_config_dir = "$work/networks"
[engine]
tmp_dir = "$work/tmp"
CONF
podman=(podman --root "$work/root" --runroot "$work/run" --runtime runc --cgroup-manager cgroupfs --events-backend file)

clean_up() {
  "${podman[@]}" rm --all --force --time 0 >/dev/null || true
  [[ -z ${service:-} ]] || { kill "$service" && wait "$service"; } || true
  # Podman keeps a monitor for five minutes after each exec. Ours are those that name this engine's folder.
  for process in /proc/[0-9]*; do
    [[ $(cat "$process/comm") == conmon ]] && grep -qaF "$work/" "$process/cmdline" && kill -KILL "${process#/proc/}"
  done 2>/dev/null || true
  umount --lazy "$work"
  rmdir "$work"
}
trap clean_up EXIT

export STAGES_TEST_BUSYBOX_IMAGE=localhost/stages-busybox:test STAGES_POSTGRES_IMAGE=localhost/stages-postgres:test
say 'building the test images'
bash "$here/image-files.sh" busybox "$work/files"
tar -C "$work/files" -c . | "${podman[@]}" import --quiet --change 'ENV PATH=/bin' - "$STAGES_TEST_BUSYBOX_IMAGE" >/dev/null
# It stands in for the helper through which testcontainers forwards ports.
export SSHD_CONTAINER_IMAGE=localhost/stages-sshd:test
cp -a "$work/files" "$work/sshd"
bash "$here/image-files.sh" sshd "$work/sshd"
tar -C "$work/sshd" -c . | "${podman[@]}" import --quiet --change 'ENV PATH=/bin' \
  --change 'ENTRYPOINT ["/entrypoint.sh"]' - "$SSHD_CONTAINER_IMAGE" >/dev/null
bash "$here/image-files.sh" postgres "$work/files"
tar -C "$work/files" -c . | "${podman[@]}" import --quiet --change 'ENV PATH=/bin:/opt/postgres/bin' \
  --change 'USER postgres' --change 'ENTRYPOINT ["/entrypoint.sh"]' - "$STAGES_POSTGRES_IMAGE" >/dev/null

export DOCKER_HOST=unix://$work/podman.sock TESTCONTAINERS_RYUK_DISABLED=true TESTCONTAINERS_HOST_OVERRIDE=127.0.0.1
"${podman[@]}" system service --time 0 "$DOCKER_HOST" >"$work/service.log" 2>&1 &
service=$!
for _ in {1..300}; do [[ -S $work/podman.sock ]] || sleep 0.1; done
[[ -S $work/podman.sock ]] || { say "Podman did not start: $(cat "$work/service.log")"; exit 1; }

"$@"
