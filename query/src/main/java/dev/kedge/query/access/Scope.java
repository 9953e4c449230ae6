package dev.kedge.query.access;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import java.util.Collection;
import java.util.List;

/** What one caller may see. A row is allowed if one of its credentials is, and hidden if one is; hiding wins. */
public record Scope(Selection allow, Selection hide) {
    public static final Scope EVERYTHING = new Scope(Selection.NONE, Selection.NONE);

    public boolean limitsAssets() {
        return allow.speaksOfAssets() || hide.speaksOfAssets();
    }

    public boolean limitsCredentials() {
        return allow.credentials() != null || hide.credentials() != null;
    }

    public boolean shows(AssetId asset) {
        return !limitsAssets() || (!hide.has(asset) && (!allow.speaksOfAssets() || allow.has(asset)));
    }

    /** A script is a credential, and can be a policy too. */
    public boolean hidesScript(Credential hash) {
        return conceals(hash) || hide.has(new PolicyId(hash.hash()));
    }

    public boolean shows(Collection<Credential> ofRow) {
        return !hide.hasAny(ofRow) && (allow.credentials() == null || allow.hasAny(ofRow));
    }

    /** Whether these credentials of a row decide it, whatever others it has. */
    public boolean isSettledBy(Collection<Credential> some) {
        return hide.credentials() == null ? shows(some) : hide.hasAny(some);
    }

    /** Whether a filter on this address, credential or policy must match nothing, like one that the chain has never named. */
    public boolean conceals(Bytes key) {
        if (key instanceof PolicyId policy) {
            return hide.has(policy) || (allow.policies() != null && allow.assets() == null && !allow.has(policy));
        }
        return key instanceof Address address
                ? hide.hasAny(address.credentials())
                : key instanceof Credential credential && hide.hasAny(List.of(credential));
    }
}
