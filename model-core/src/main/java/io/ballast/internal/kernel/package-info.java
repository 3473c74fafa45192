/** Kernel ridge regression one row at a time, on a bounded dictionary of centres. */
@NullMarked
package io.ballast.internal.kernel;

import org.jspecify.annotations.NullMarked;
