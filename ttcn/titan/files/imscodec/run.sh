# Runs a suite in Titan's parallel mode, on loopback. It succeeds if the overall verdict is pass.
# "imscodec titan" replaces this file.
#
# Usage: sh run.sh SUITE CONFIG     CONFIG needs the [MAIN_CONTROLLER] section of the example's test.cfg.
set -eu
suite=$1 config=$2

folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
trap 'exit 1' HUP INT TERM
mkfifo "$folder/output"
mctr_cli "$config" </dev/null >"$folder/output" 2>&1 &
controller=$!
trap 'kill "$controller"; exit 1' HUP INT TERM

status=1
while IFS= read -r line; do
	printf '%s\n' "$line"
	case $line in
	MC@*": Listening on IP address "*" and TCP port "*)
		port=${line##* }
		# The controller would wait for ever for a suite that fails to start.
		{ "$suite" -s 127.0.0.1 127.0.0.1 "${port%.}" </dev/null || kill "$controller"; } &
		;;
	MTC@*" executed. Overall verdict: pass") status=0 ;;
	MTC@*" executed. Overall verdict: "*) status=1 ;;
	esac
done <"$folder/output"
wait
exit $status
