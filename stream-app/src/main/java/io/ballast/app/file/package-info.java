/** Reads samples from files as people save them, for {@code evaluate} and {@code send}. */
@NullMarked
package io.ballast.app.file;

import org.jspecify.annotations.NullMarked;
