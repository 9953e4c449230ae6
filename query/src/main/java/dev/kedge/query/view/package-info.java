/** What paging asks of an index. The store answers it from PostgreSQL, and tests from memory. Start at {@code ChainView}. */
@NullMarked
package dev.kedge.query.view;

import org.jspecify.annotations.NullMarked;
