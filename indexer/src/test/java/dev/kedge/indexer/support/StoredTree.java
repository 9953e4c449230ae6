package dev.kedge.indexer.support;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.Indexes;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jooq.impl.DSL;

/** Reads and changes the entries of one of an index's packed trees. Its leaves stay sound, whatever the entries become. */
public record StoredTree(DatabaseUrl url, String table) {
    public List<byte[]> entries() {
        List<byte[]> all = new ArrayList<>();
        use(connection -> Leaves.on(connection).forEachPart(tree(), Stretch.ALL, all::addAll));
        return all;
    }

    public int leaves() {
        return Sessions.read(url, sql -> sql.fetchCount(DSL.table(table)));
    }

    public void change(List<byte[]> removed, List<byte[]> added) {
        TreeChanges changes = new TreeChanges(tree());
        removed.forEach(changes::remove);
        added.forEach(changes::put);
        use(changes::send);
    }

    public void changeEach(UnaryOperator<byte[]> how) {
        List<byte[]> all = entries();
        change(all, all.stream().map(how).toList());
    }

    /** A copy of an entry with another number in one field. A negative field counts from the end. */
    public static byte[] with(byte[] entry, int field, LongUnaryOperator how) {
        int start = new FieldReader(entry)
                .skip(field < 0 ? fieldsOf(entry) + field : field)
                .offset();
        FieldReader in = new FieldReader(entry, start);
        return Fields.after(Arrays.copyOf(entry, start))
                .number(how.applyAsLong(in.number()))
                .fields(Arrays.copyOfRange(entry, in.offset(), entry.length))
                .done();
    }

    private static int fieldsOf(byte[] entry) {
        int fields = 0;
        for (FieldReader in = new FieldReader(entry); !in.atEnd(); in.skip(1)) {
            fields++;
        }
        return fields;
    }

    private Tree tree() {
        return Indexes.TREES.stream()
                .filter(tree -> tree.table().equals(table))
                .findFirst()
                .orElseThrow();
    }

    private void use(Consumer<Connection> action) {
        Sessions.read(
                url,
                sql -> sql.connectionResult(connection -> {
                    action.accept(connection);
                    return true;
                }));
    }
}
