package dev.kedge.query.list;

import dev.kedge.query.cursor.Edge;

/** A row with the edge before it, by which it is sorted. */
public record PlacedRow<R>(R row, Edge before) {}
