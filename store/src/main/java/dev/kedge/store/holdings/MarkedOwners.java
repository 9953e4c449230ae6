package dev.kedge.store.holdings;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.store.balances.Balance;
import dev.kedge.store.balances.BalanceMark;
import dev.kedge.store.balances.BalanceReplay;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.OwnerId.Role;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.OwnedOutputs;
import dev.kedge.store.read.Snapshot;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Divides some owners into those whose balance as of a block follows from a {@link BalanceMark}, and the rest, who have few outputs. */
public final class MarkedOwners {

    private record Marked(Bytes key, BalanceMark mark) {}

    private final Snapshot snapshot;
    private final BlockRef until;
    private final Balance.Detail detail;
    private final List<Marked> marks = new ArrayList<>();
    private final Owners marked;
    private final Owners rest;

    public MarkedOwners(Snapshot snapshot, BlockRef until, Owners owners, Balance.Detail detail) {
        this.snapshot = snapshot;
        this.until = until;
        this.detail = detail;
        List<Bytes> keys = new ArrayList<>();
        List<BalanceMark.Series> series = new ArrayList<>();
        snapshot.ids(owners.keys()).forEach((key, id) -> {
            for (Role role : rolesOf(key, owners.partOf(key))) {
                keys.add(key);
                series.add(seriesOf(id, role));
            }
        });

        List<BalanceMark> latest = latest(series);
        Map<Bytes, Owners.Part> with = new HashMap<>();
        Map<Bytes, Owners.Part> without = new HashMap<>();
        for (int i = 0; i < keys.size(); i++) {
            BalanceMark mark = latest.get(i);
            boolean known = mark.packed() != null;
            Owners.Part part = mark.owner().role() == Role.STAKE ? Owners.Part.STAKE : Owners.Part.PAYMENT;
            (known ? with : without).merge(keys.get(i), part, Owners.Part::or);
            if (known) {
                marks.add(new Marked(keys.get(i), mark));
            }
        }
        marked = new Owners(with);
        rest = new Owners(without);
    }

    public Owners marked() {
        return marked;
    }

    /** The owners without a mark. They can own some of the marked owners' outputs too. */
    public Owners rest() {
        return rest;
    }

    /** Adds what the marked owners hold, and returns in how many outputs. One that two of them own is counted once. */
    public long addTo(Value value) {
        long outputs = 0;
        for (Marked each : marks) {
            if (!(each.key instanceof Address address && marked.ownByCredential(address))) {
                boolean countedAsPayment =
                        each.mark.owner().role() == Role.STAKE && marked.partOf(each.key) == Owners.Part.EITHER;
                outputs += add(each.mark, countedAsPayment, 1, value);
            }
        }
        for (BalanceMark address : latest(ownedTwice())) {
            outputs += add(address, false, -1, value);
        }
        return outputs;
    }

    /** Passes what each address of the marked owners holds of each asset. One that two of them own is passed twice. */
    public void forEachHolding(HoldingConsumer consumer) {
        for (Marked each : marks) {
            replay(each.mark).lines().forEach((line, amount) -> {
                if (line.asset() != null) {
                    consumer.accept(
                            line.address() == null ? (Address) each.key : line.address(),
                            line.asset(),
                            amount.quantity());
                }
            });
        }
    }

    public interface HoldingConsumer {
        void accept(Address address, AssetId asset, BigInteger quantity);
    }

    private long add(BalanceMark mark, boolean withoutBothParts, int sign, Value value) {
        long outputs = 0;
        for (Map.Entry<Balance.Line, Balance.Amount> entry :
                replay(mark).lines().entrySet()) {
            Balance.Line line = entry.getKey();
            if (withoutBothParts && line.bothParts()) {
                continue;
            }
            BigInteger quantity = entry.getValue().quantity().multiply(BigInteger.valueOf(sign));
            if (line.asset() == null) {
                value.add(quantity);
                outputs += sign * entry.getValue().outputs();
            } else {
                value.add(line.asset(), quantity);
            }
        }
        return outputs;
    }

    /** The addresses whose payment part is one marked credential, and whose stake part is another. */
    private List<BalanceMark.Series> ownedTwice() {
        return AddressRow.ownedTwice(snapshot, marked, idsIn(Role.PAYMENT), idsIn(Role.STAKE)).stream()
                .map(id -> seriesOf(id, Role.ADDRESS))
                .toList();
    }

    private List<Long> idsIn(Role role) {
        return marks.stream()
                .map(each -> each.mark.owner())
                .filter(owner -> owner.role() == role)
                .map(OwnerId::id)
                .toList();
    }

    private BalanceMark.Series seriesOf(long id, Role role) {
        boolean oneAddress = role == Role.ADDRESS && detail == Balance.Detail.ASSETS_BY_ADDRESS;
        return new BalanceMark.Series(new OwnerId(id, role), oneAddress ? Balance.Detail.ASSETS : detail);
    }

    private List<BalanceMark> latest(List<BalanceMark.Series> series) {
        return series.isEmpty() ? List.of() : BalanceMark.latest(snapshot.connection(), series, until.slot());
    }

    private Balance replay(BalanceMark mark) {
        Balance balance = new BalanceReplay(
                        new OwnedOutputs(
                                snapshot.connection(),
                                snapshot.leaves(),
                                snapshot.tip().slot()),
                        this::spendings)
                .from(mark, until.slot(), Value.MAX_ASSETS);
        if (balance.hasGivenUp()) {
            throw Value.tooManyAssets();
        }
        return balance;
    }

    /** The transactions that only refer to an owner's outputs can be many more, and are not read. */
    private List<Long> spendings(OwnerId owner, long afterSlot, long lastSlot) {
        int bit = owner.role().spendingBit();
        List<Long> positions = new ArrayList<>();
        History.having(snapshot, Map.of(owner.id(), bit), bit)
                .forEach(
                        Range.ofSlots(afterSlot + 1, lastSlot),
                        RangeScan.LARGEST_READ,
                        rows -> rows.forEach(tx -> positions.add(tx.key().position())));
        return positions;
    }

    private static List<Role> rolesOf(Bytes key, Owners.Part part) {
        if (key instanceof Address) {
            return List.of(Role.ADDRESS);
        }
        return switch (part) {
            case PAYMENT -> List.of(Role.PAYMENT);
            case STAKE -> List.of(Role.STAKE);
            case EITHER -> List.of(Role.PAYMENT, Role.STAKE);
        };
    }
}
