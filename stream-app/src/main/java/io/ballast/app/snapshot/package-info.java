/** Versions of a model on the snapshots topic, and which of them are kept. */
@NullMarked
package io.ballast.app.snapshot;

import org.jspecify.annotations.NullMarked;
