/** Noticing that errors have become more frequent, and telling drift from noise. */
@NullMarked
package io.ballast.internal.drift;

import org.jspecify.annotations.NullMarked;
