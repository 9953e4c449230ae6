package dev.kedge.simulator.chain;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import java.util.List;

/**
 * Who recurs on a generated chain. Lists start with their most frequent members; on a short chain the last ones may
 * not have appeared yet.
 *
 * @param busiestAddress a base address, which has nearly all of the busiest key's traffic
 * @param busiestKeyAddresses every address with that payment key, the busiest first
 * @param addresses the other recurring addresses: base, enterprise, native script and Byron
 * @param policies the first and every third after it mint a few fungible tokens over and over; the rest mint NFTs
 * @param pools the first few are registered at genesis and make nearly all blocks, and the very first never retires
 * @param dreps the first few vote with the stake of the pools' owners. The last but one turns inactive, and the last retires
 * @param poolOwners the stake credentials of those few, which get their rewards and never deregister
 */
public record Cast(
        Address busiestAddress,
        Credential busiestKey,
        Credential busiestStake,
        List<Address> busiestKeyAddresses,
        List<Address> addresses,
        List<Credential> stakeCredentials,
        List<PolicyId> policies,
        List<Credential> pools,
        List<Credential> dreps,
        List<Credential> poolOwners) {}
