/**
 * What a task keeps in its changelogged stores. Everything is written in the transaction of the
 * record that caused it, so whatever is on the heap is only a cache.
 */
@NullMarked
package io.ballast.app.state;

import org.jspecify.annotations.NullMarked;
