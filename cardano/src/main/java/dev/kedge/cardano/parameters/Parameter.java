package dev.kedge.cardano.parameters;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** A protocol parameter, in the order of the ledger's keys. */
public enum Parameter {
    FEE_PER_BYTE(0, Group.ECONOMIC, true),
    FIXED_FEE(1, Group.ECONOMIC, true),
    MAX_BLOCK_BODY_SIZE(2, Group.NETWORK, true),
    MAX_TX_SIZE(3, Group.NETWORK, true),
    MAX_BLOCK_HEADER_SIZE(4, Group.NETWORK, true),
    STAKE_DEPOSIT(5, Group.ECONOMIC, false),
    POOL_DEPOSIT(6, Group.ECONOMIC, false),
    POOL_RETIREMENT_HORIZON(7, Group.TECHNICAL, false),
    TARGET_POOL_COUNT(8, Group.TECHNICAL, false),
    PLEDGE_INFLUENCE(9, Group.TECHNICAL, false),
    MONETARY_EXPANSION(10, Group.ECONOMIC, false),
    TREASURY_CUT(11, Group.ECONOMIC, false),
    DECENTRALISATION(12, Group.NONE, false),
    EXTRA_ENTROPY(13, Group.NONE, false),
    VERSION(14, Group.NONE, false),
    MIN_UTXO_VALUE(15, Group.NONE, false),
    MIN_POOL_COST(16, Group.ECONOMIC, false),
    /** Alonzo prices a word of eight bytes, and later eras a byte. */
    UTXO_PRICE(17, Group.ECONOMIC, true),
    COST_MODELS(18, Group.TECHNICAL, false),
    PRICES(19, Group.ECONOMIC, false),
    MAX_TX_UNITS(20, Group.NETWORK, false),
    MAX_BLOCK_UNITS(21, Group.NETWORK, true),
    MAX_VALUE_SIZE(22, Group.NETWORK, true),
    COLLATERAL_PERCENTAGE(23, Group.TECHNICAL, false),
    MAX_COLLATERAL_INPUTS(24, Group.NETWORK, false),
    POOL_THRESHOLDS(25, Group.GOVERNANCE, false),
    DREP_THRESHOLDS(26, Group.GOVERNANCE, false),
    MIN_COMMITTEE_SIZE(27, Group.GOVERNANCE, false),
    MAX_COMMITTEE_TERM(28, Group.GOVERNANCE, false),
    ACTION_LIFETIME(29, Group.GOVERNANCE, false),
    ACTION_DEPOSIT(30, Group.GOVERNANCE, true),
    DREP_DEPOSIT(31, Group.GOVERNANCE, false),
    DREP_ACTIVITY(32, Group.GOVERNANCE, false),
    REFERENCE_SCRIPT_FEE_PER_BYTE(33, Group.ECONOMIC, true);

    /** Each group has its own threshold for the DReps. No proposal can change a parameter that is in none. */
    public enum Group {
        NETWORK,
        ECONOMIC,
        TECHNICAL,
        GOVERNANCE,
        NONE
    }

    private final int key;
    private final Group group;
    private final boolean securityRelevant;

    Parameter(int key, Group group, boolean securityRelevant) {
        this.key = key;
        this.group = group;
        this.securityRelevant = securityRelevant;
    }

    public static Parameter ofKey(long key) {
        return Arrays.stream(values())
                .filter(parameter -> parameter.key == key)
                .findFirst()
                .orElseThrow(() -> new CborException("no protocol parameter has the key " + key));
    }

    public static List<Parameter> of(Era era) {
        return Arrays.stream(values()).filter(parameter -> parameter.isIn(era)).toList();
    }

    public int key() {
        return key;
    }

    public Group group() {
        return group;
    }

    /** Whether the pools vote on a change of it. */
    public boolean isSecurityRelevant() {
        return securityRelevant;
    }

    public boolean isIn(Era era) {
        return switch (this) {
            case DECENTRALISATION, EXTRA_ENTROPY -> !era.atLeast(Era.BABBAGE);
            case MIN_UTXO_VALUE -> !era.atLeast(Era.ALONZO);
            default -> key < UTXO_PRICE.key || era.atLeast(key < POOL_THRESHOLDS.key ? Era.ALONZO : Era.CONWAY);
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
