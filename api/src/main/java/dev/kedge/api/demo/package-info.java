/**
 * The routes with which a test drives the demo's chain.
 */
@NullMarked
package dev.kedge.api.demo;

import org.jspecify.annotations.NullMarked;
