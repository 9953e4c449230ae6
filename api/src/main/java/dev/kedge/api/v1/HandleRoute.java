package dev.kedge.api.v1;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.contract.VirtualSubhandle;
import dev.kedge.cardano.tx.Output;
import dev.kedge.query.Problem;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.Holders;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.scripts.DatumRow;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Resolves an ADA Handle to the address that holds its token, or for a virtual subhandle to the one in its datum. */
final class HandleRoute {
    /** ADA Handles have this one policy on mainnet, preprod and preview. */
    private static final PolicyId POLICY =
            new PolicyId(HexFormat.of().parseHex("f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a"));

    /** The label of a virtual subhandle's token, which stays at a contract. */
    private static final int VIRTUAL = 0;

    private static final Param<String> NAME = Param.text(
            "name",
            "The handle, with or without its $, in either case.",
            "$ada",
            "a handle of 1 to " + AssetId.MAX_NAME_SIZE + " bytes",
            text -> Optional.of(text.replaceFirst("^\\$", "").toLowerCase(Locale.ROOT))
                    .filter(name -> !name.isEmpty() && name.getBytes(UTF_8).length <= AssetId.MAX_NAME_SIZE));

    @Doc("An ADA Handle, and who holds it.")
    record HandleDetail(
            @Doc("Without its $.") String handle,
            String address,
            @Doc("Its token: policy and name in hex.") String asset,
            BlockReference until) {}

    private HandleRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/handles/{name}",
                "The address that holds an ADA Handle",
                List.of(NAME, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                HandleDetail.class,
                HandleRoute::handle);
    }

    private static HandleDetail handle(Snapshot snapshot, Query query) {
        String name = query.get(NAME).orElseThrow();
        BlockRef until = new Anchors(snapshot).asOf(query);
        AssetId plain = AssetId.of(POLICY, name.getBytes(UTF_8));
        for (AssetId token : List.of(AssetLabel.with(AssetLabel.NFT, plain), plain)) {
            Optional<Address> holder = outputWith(snapshot, token, until).map(Output::address);
            if (holder.isPresent()) {
                return new HandleDetail(name, holder.get().toString(), token.hex(), BlockReference.of(snapshot, until));
            }
        }
        AssetId virtual = AssetLabel.with(VIRTUAL, plain);
        return (name.contains("@") ? outputWith(snapshot, virtual, until) : Optional.<Output>empty())
                .flatMap(output -> datumOf(snapshot, output, until))
                .flatMap(VirtualSubhandle::address)
                .filter(address -> snapshot.accepts(address) && snapshot.scope().shows(address.credentials()))
                .map(address ->
                        new HandleDetail(name, address.toString(), virtual.hex(), BlockReference.of(snapshot, until)))
                .orElseThrow(() -> SingleRoutes.notFound("holder of the handle " + Problem.quote(name), snapshot));
    }

    private static Optional<Span> datumOf(Snapshot snapshot, Output output, BlockRef until) {
        Hash hash = output.datumHash();
        if (hash == null || output.datum() != null) {
            return Optional.ofNullable(output.datum());
        }
        return new VisibleRows(snapshot).datum(hash, until).map(DatumRow::cbor);
    }

    private static Optional<Output> outputWith(Snapshot snapshot, AssetId token, BlockRef until) {
        snapshot.coverage().require(List.of(token));
        Tokens tokens = Tokens.of(snapshot, List.of(token.fingerprint()), List.of());
        VisibleRows shown = new VisibleRows(snapshot);
        if (shown.among(List.copyOf(requireNonNull(tokens.assets()).values())).isEmpty()) {
            return Optional.empty();
        }
        RowSource<UtxoRow> outputs =
                Holders.of(snapshot, until, tokens).then(rows -> UtxoRow.where(snapshot, rows, tokens::areIn));
        List<UtxoRow> latest = ExhaustiveScan.rows(outputs, Range.upToSlot(until.slot()), Direction.DESCENDING, 1);
        return UtxoRow.firstOutputs(snapshot, shown.among(latest)).stream().findFirst();
    }
}
