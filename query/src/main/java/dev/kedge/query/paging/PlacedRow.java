package dev.kedge.query.paging;

import dev.kedge.query.cursor.Edge;

/** A row with the edge before it, by which it is sorted. */
record PlacedRow<R>(R row, Edge before) {}
