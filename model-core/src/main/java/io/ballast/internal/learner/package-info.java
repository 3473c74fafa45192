/** What a learner is. Encoding, scaling, label trust and quality are written once, around it. */
@NullMarked
package io.ballast.internal.learner;

import org.jspecify.annotations.NullMarked;
