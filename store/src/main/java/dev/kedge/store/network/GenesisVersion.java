package dev.kedge.store.network;

import static dev.kedge.store.jooq.Tables.EPOCH_PARAMETERS;

import org.jooq.DSLContext;

/** Remembers that a private network starts below protocol version 10, by an empty row among the epochs' parameters. */
public final class GenesisVersion {
    /** The row's epoch lies before the first, as the slot of genesis does. */
    public static final long EPOCH = -1;

    private GenesisVersion() {}

    public static void storeBefore10(DSLContext sql) {
        sql.insertInto(EPOCH_PARAMETERS, EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .values(EPOCH, new byte[0])
                .onConflictDoNothing()
                .execute();
    }
}
