/** The commands of {@code ballast}. */
@NullMarked
package io.ballast.app.cli;

import org.jspecify.annotations.NullMarked;
