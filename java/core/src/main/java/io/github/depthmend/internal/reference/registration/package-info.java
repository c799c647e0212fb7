/** Projection into the guide's view, the twin of cpp/registration. Not API. */
@NullMarked
package io.github.depthmend.internal.reference.registration;

import org.jspecify.annotations.NullMarked;
