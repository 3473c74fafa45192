/** What the batch metric learners share: one classifier on an edited window, and parts of fits. */
@NullMarked
package io.ballast.internal.embedding;

import org.jspecify.annotations.NullMarked;
