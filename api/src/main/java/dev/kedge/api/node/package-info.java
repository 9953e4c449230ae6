/**
 * What all APIs need of a node: parameters, rewards and submissions. It uses {@code dev.kedge.node} and {@code http}. No
 * database connection is held while a node is asked. Start at {@link NodeGateway}.
 */
package dev.kedge.api.node;
