#!/bin/sh
# Copies the primary that PGHOST names into PGDATA, unless that is done, and runs as its streaming standby.
set -eu
if [ ! -e "$PGDATA/copied" ]; then
    # What an interrupted copy left.
    find "$PGDATA" -mindepth 1 -delete
    psql -X -q -o /dev/null -c "SELECT pg_drop_replication_slot(slot_name) FROM pg_replication_slots WHERE slot_name = 'standby'"
    # The slot makes the primary keep its log while this standby is stopped or behind.
    pg_basebackup --pgdata "$PGDATA" --create-slot --slot standby --write-recovery-conf --checkpoint fast
    touch "$PGDATA/copied"
fi
chmod 700 "$PGDATA"
exec postgres -c shared_buffers=1GB -c hot_standby_feedback=on "$@"
