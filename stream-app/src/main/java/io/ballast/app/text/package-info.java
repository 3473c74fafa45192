/** Text in and out: encodings as people save them, and tables for a terminal. */
@NullMarked
package io.ballast.app.text;

import org.jspecify.annotations.NullMarked;
