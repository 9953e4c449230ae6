#!/bin/sh
# Copies the primary that PGHOST names into PGDATA, unless that is done, and runs as its streaming standby.
set -eu
if [ ! -e "$PGDATA/copied" ]; then
    # What an interrupted copy left.
    find "$PGDATA" -mindepth 1 -delete
    pg_basebackup --pgdata "$PGDATA" --write-recovery-conf --checkpoint fast
    touch "$PGDATA/copied"
fi
chmod 700 "$PGDATA"
exec postgres -c shared_buffers=1GB -c hot_standby_feedback=on "$@"
