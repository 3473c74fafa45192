/** A sparse metric over features and their products, by boosting. */
@NullMarked
package io.ballast.internal.sparse;

import org.jspecify.annotations.NullMarked;
