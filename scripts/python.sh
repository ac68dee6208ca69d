# shellcheck shell=bash
# Sourced after setup.sh by the scripts that use Debian's Python.

python=/usr/bin/python3

# need_python_modules MODULE...: installs python3-MODULE for each that is missing.
need_python_modules() {
	local module missing=()
	for module; do
		"$python" -I -c 'import importlib.util as u, sys; sys.exit(not u.find_spec(sys.argv[1]))' "$module" 2>/dev/null ||
			missing+=("python3-$module")
	done
	[ ${#missing[@]} = 0 ] || install_packages "install these modules for $python: $*" "${missing[@]}"
}
