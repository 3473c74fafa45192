/** How a model's bytes are laid out on the snapshots topic. */
@NullMarked
package io.ballast.internal.snapshot;

import org.jspecify.annotations.NullMarked;
