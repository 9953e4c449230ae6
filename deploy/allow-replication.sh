#!/bin/sh
# Runs once, when the primary's volume is new. The image lets other containers query, but not replicate.
echo 'host replication all all scram-sha-256' >>"$PGDATA/pg_hba.conf"
