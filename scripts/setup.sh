# shellcheck shell=bash
# Sourced by the other scripts: finds the checkout and installs what is missing.
# Nothing here reads standard input or writes to standard output.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

say() { printf '%s: %s\n' "${0##*/}" "$*" >&2; }
fail() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null; }

# install_packages ADVICE PACKAGE...: installs Debian packages, or stops with the
# advice on a system without apt-get.
install_packages() {
	local advice=$1 as_root=()
	shift
	have apt-get || fail "$advice"
	if [ "$(id -u)" != 0 ]; then
		have sudo || fail "as root, run: apt-get install $*"
		as_root=(sudo)
	fi
	say "installing $*"
	local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
	# An unrelated source that is out of reach must not stop the installation.
	"${apt[@]}" update </dev/null >&2 || say "some package lists could not be updated"
	"${apt[@]}" install -y --no-install-recommends "$@" </dev/null >&2 || fail "could not install $*"
}

# need COMMAND PACKAGE: makes sure that a command exists.
need() { have "$1" || install_packages "install $2, which provides the command $1" "$2"; }

need_go() {
	have go || PATH=$PATH:/usr/local/go/bin
	have go || fail "install Go 1.26 or later from https://go.dev/dl/"
}

# need_compiler makes sure that cgo can link libpari.
need_compiler() {
	need_go
	# shellcheck disable=SC2086 # CGO_CFLAGS is a list of words
	echo '#include <pari/pari.h>' | "${CC:-cc}" ${CGO_CFLAGS:-} -E -o /dev/null - 2>/dev/null && return
	install_packages "install a C compiler, and PARI 2.15 or 2.17 with its headers:
  Fedora, RHEL  dnf install gcc pari-devel
  Arch          pacman -S gcc pari
  macOS         brew install pari
If PARI lies under another prefix P, set CGO_CFLAGS=-IP/include and CGO_LDFLAGS='-LP/lib -Wl,-rpath,P/lib'." \
		gcc libc6-dev libpari-dev
}

# The mate of the paper's Example 2 has level 31.
example_2='[[57,21,80,57,19],[21,56,14,5,78],[80,14,82,71,43],[57,5,71,17,46],[19,78,43,46,14]]'

# check_example_2 COMMAND...: fails unless that cospec finds the mate.
check_example_2() {
	local record
	record=$("$@" mates --prove --format json <<<"$example_2") || fail "$* failed"
	grep -Eq '"status": ?"complete".*"level": ?"31"' <<<"$record" || fail "$* did not find the mate of Example 2: $record"
}

# The checks that need a Debian 13 keep it here between runs.
check_cache=${XDG_CACHE_HOME:-$HOME/.cache}/cospec

need_root() { [ "$(id -u)" = 0 ] || fail "this check needs root, for chroot"; }

# need_debian_13 makes a minimal system in $debian_13, which is to be copied and not changed.
need_debian_13() {
	need_root
	debian_13=$check_cache/debian-13
	[ -d "$debian_13" ] && return
	need debootstrap debootstrap
	say "making a Debian 13 in $debian_13"
	mkdir -p "$check_cache"
	rm -rf "$debian_13.part"
	debootstrap --variant=minbase --include=ca-certificates trixie "$debian_13.part" </dev/null >/dev/null
	rm -f "$debian_13.part"/var/cache/apt/archives/*.deb
	mv "$debian_13.part" "$debian_13"
}

# make_scratch makes the folder $scratch, which is removed on exit.
make_scratch() {
	scratch=$(mktemp -d)
	trap 'rm -rf --one-file-system "$scratch"' EXIT
}
