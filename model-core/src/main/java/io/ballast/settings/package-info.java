/** Settings, each declared once with its type, default and meaning. */
@NullMarked
package io.ballast.settings;

import org.jspecify.annotations.NullMarked;
