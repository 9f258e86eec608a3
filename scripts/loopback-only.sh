#!/bin/sh
# Runs a command in a network namespace that has only loopback, so that no program it starts can reach another host.
# Where the system allows no such namespace, it says so and runs the command as it is.
set -eu
loopback_up='PATH="$PATH:/usr/sbin:/sbin" ip link set lo up'

if unshare --net sh -c "$loopback_up" 2>/dev/null; then
	exec unshare --net sh -c "$loopback_up"' && exec "$@"' sh "$@"
fi

# Other users than root need a user namespace too. Its privileges are dropped again, so that file permissions still hold.
as_user='--map-current-user --keep-caps --net'
then_run="$loopback_up"' && exec setpriv --inh-caps=-all --ambient-caps=-all "$@"'
if unshare $as_user sh -c "$then_run" sh true 2>/dev/null; then
	exec unshare $as_user sh -c "$then_run" sh "$@"
fi

echo 'No network namespace is available here, so only Node and Chromium are kept to loopback.' >&2
exec "$@"
