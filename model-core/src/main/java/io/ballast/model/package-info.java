/**
 * The library's entry: make a {@link io.ballast.model.Model}, let it predict, then let it learn.
 */
@NullMarked
package io.ballast.model;

import org.jspecify.annotations.NullMarked;
