/** The Java back end. Not API. */
@NullMarked
package io.github.depthmend.internal.reference;

import org.jspecify.annotations.NullMarked;
