package dev.kedge.cardano.network;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ParameterValue;
import dev.kedge.cardano.tx.Certificate;
import inet.ipaddr.IPAddress;
import inet.ipaddr.IPAddressString;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;

/** Writes a pool of the Shelley genesis as the certificate that would have registered it, so that all pools have one form. */
final class GenesisPool {
    private static final int POOL_REGISTRATION = 3;

    private GenesisPool() {}

    static Certificate registration(Credential pool, GenesisField terms) {
        GenesisField account = terms.get("accountAddress", "rewardAccount");
        GenesisField script = account.get("credential").get("scriptHash", "script hash");
        Credential rewarded = script.isGiven()
                ? Credential.script(script.hex(Credential.HASH_SIZE))
                : Credential.key(
                        account.get("credential").get("keyHash", "key hash").hex(Credential.HASH_SIZE));
        List<GenesisField> owners = terms.get("owners").items();
        List<GenesisField> relays = terms.get("relays").items();
        CborWriter out = new CborWriter()
                .array(10)
                .number(POOL_REGISTRATION)
                .bytes(pool.hash())
                .bytes(terms.get("vrf").hex(Hash.SIZE))
                .number(terms.get("pledge").whole())
                .number(terms.get("cost").whole())
                .raw(ParameterValue.of(terms.get("margin").fraction()).bytes())
                .bytes(Address.reward(rewarded, account.get("network").text().equals("Mainnet") ? 1 : 0))
                .array(owners.size());
        owners.forEach(owner -> out.bytes(owner.hex(Credential.HASH_SIZE)));
        out.array(relays.size());
        relays.forEach(relay -> relay(out, relay));
        GenesisField metadata = terms.get("metadata");
        if (metadata.isGiven()) {
            out.array(2)
                    .text(metadata.get("url").text())
                    .bytes(metadata.get("hash").hex(Hash.SIZE));
        } else {
            out.nil();
        }
        return Certificate.decode(Span.of(out.toBytes()));
    }

    private static void relay(CborWriter out, GenesisField relay) {
        GenesisField address = relay.get("single host address");
        GenesisField name = relay.get("single host name");
        if (address.isGiven()) {
            port(out.array(4).number(0), address);
            ipAddress(out, address.get("IPv4"));
            ipAddress(out, address.get("IPv6"));
        } else if (name.isGiven()) {
            port(out.array(3).number(1), name);
            out.text(name.get("dnsName").text());
        } else {
            out.array(2)
                    .number(2)
                    .text(relay.get("multi host name").get("dnsName").text());
        }
    }

    private static void port(CborWriter out, GenesisField host) {
        if (host.get("port").isGiven()) {
            out.number(host.get("port").whole());
        } else {
            out.nil();
        }
    }

    private static void ipAddress(CborWriter out, GenesisField text) {
        if (!text.isGiven()) {
            out.nil();
            return;
        }
        IPAddress address = new IPAddressString(text.text()).getAddress();
        if (address == null) {
            throw text.wrong("an IP address");
        }
        byte[] bytes = address.getBytes();
        // The ledger writes an IPv6 address as four 32-bit words, each with its low byte first.
        for (int word = 0; address.isIPv6() && word < bytes.length; word += Integer.BYTES) {
            ArrayUtils.reverse(bytes, word, word + Integer.BYTES);
        }
        out.bytes(bytes);
    }
}
