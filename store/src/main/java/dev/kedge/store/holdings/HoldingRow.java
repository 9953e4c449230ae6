package dev.kedge.store.holdings;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import java.math.BigInteger;

/**
 * How much of an asset an address holds.
 *
 * @param key where the asset was first seen
 * @param addressKey where the address was, which orders the holders of one asset
 */
public record HoldingRow(RowKey key, RowKey addressKey, AssetId asset, Address address, BigInteger quantity)
        implements Row {}
