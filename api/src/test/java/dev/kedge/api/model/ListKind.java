package dev.kedge.api.model;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The contract's table of lists. */
enum ListKind {
    BLOCKS("producer epoch", "chain", ""),
    TRANSACTIONS(
            "address part relation hash block policy asset valid metadataLabel",
            "chain fee ttl",
            "cbor inputs outputs metadata change"),
    ADDRESSES("credential", "firstSeen", ""),
    CREDENTIALS("type pairedWith", "firstSeen", ""),
    ASSETS("policy", "firstSeen name text", "supply token"),
    MINTS("policy asset", "chain", ""),
    UTXOS("address part policy asset tx scriptHash minLovelace", "chain lovelace", ""),
    MOVEMENTS("address part policy asset", "chain", ""),
    HOLDINGS("address part policy asset", "chain quantity", ""),
    CERTIFICATES("credential type", "chain", ""),
    VOTES("voter action", "chain", ""),
    EPOCHS("", "chain", ""),
    POOLS("pool status", "firstSeen activeStake", ""),
    STAKES("account pool epoch", "chain", ""),
    REWARDS("account pool epoch type", "chain", ""),
    DREPS("drep status", "firstSeen votingPower", ""),
    PROPOSALS("action type status", "chain", "");

    private final String filters;
    private final String sorts;
    private final String includes;

    ListKind(String filters, String sorts, String includes) {
        this.filters = filters;
        this.sorts = sorts;
        this.includes = includes;
    }

    String path() {
        return "/v1/" + word();
    }

    /** What the authorizer is told. */
    String word() {
        return name().toLowerCase(Locale.ROOT);
    }

    List<String> filters() {
        return words(filters);
    }

    List<String> sorts() {
        return words(sorts);
    }

    List<String> includes() {
        return words(includes);
    }

    boolean isOfTheLedger() {
        return Set.of(EPOCHS, POOLS, STAKES, REWARDS, DREPS, PROPOSALS).contains(this);
    }

    String chainField() {
        return sorts().get(0);
    }

    private static List<String> words(String text) {
        return text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
    }
}
