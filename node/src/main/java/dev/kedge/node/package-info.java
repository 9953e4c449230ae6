/**
 * Connections to a node, over TCP or its socket. It uses {@code cardano.wire}, and no database. Start at {@link LocalNode}
 * for questions and submissions, and at {@link NodeLink} for the connection itself.
 */
package dev.kedge.node;
