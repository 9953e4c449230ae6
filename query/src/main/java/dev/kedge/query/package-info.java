/** Exact paging over any view of an index, with no database and no HTTP. To see how a page is made, start at {@code paging.PageReader}. */
@NullMarked
package dev.kedge.query;

import org.jspecify.annotations.NullMarked;
