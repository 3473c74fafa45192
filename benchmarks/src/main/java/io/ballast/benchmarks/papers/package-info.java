/** Each paper's figures by its own protocol, and the learners side by side on streams. */
@NullMarked
package io.ballast.benchmarks.papers;

import org.jspecify.annotations.NullMarked;
