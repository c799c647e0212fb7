package io.github.depthmend.internal.jni;

/**
 * The service that each jar of native libraries provides. It is never called: declaring it makes
 * the module system resolve the native jars on the module path without an application naming them.
 */
public interface NativeBundle {}
