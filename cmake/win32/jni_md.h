/* What jni.h needs to know about 64-bit Windows. A Linux JDK has only Linux's version of it. */
#pragma once

/* Empty, so that the version script picks the exports: JavaCPP marks more than JNI needs. */
#define JNIEXPORT
#define JNIIMPORT __declspec(dllimport)
#define JNICALL

typedef int jint;
typedef long long jlong;
typedef signed char jbyte;
