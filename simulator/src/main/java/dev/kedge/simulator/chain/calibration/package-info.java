/**
 * Measures real and generated transactions in the same way, to show how far a chain's shape is from mainnet. It uses
 * {@code chain}. Start at {@link Figure}.
 */
package dev.kedge.simulator.chain.calibration;
