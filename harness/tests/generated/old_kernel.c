/* Preloaded into konform, answers its question about Landlock's version as an older kernel would.
   The variable ABI has the version, or 0 for none. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>

enum { CREATE_RULESET = 444, VERSION_FLAG = 1 };

static long (*real)(long, ...);
static int abi;

__attribute__((constructor)) static void start(void) {
  real = dlsym(RTLD_NEXT, "syscall");
  abi = atoi(getenv("ABI") ? getenv("ABI") : "0");
}

long syscall(long number, ...) {
  long a[6];
  va_list list;
  va_start(list, number);
  for (int i = 0; i < 6; i++) a[i] = va_arg(list, long);
  va_end(list);
  if (number == CREATE_RULESET && abi == 0) {
    errno = ENOSYS;
    return -1;
  }
  long result = real(number, a[0], a[1], a[2], a[3], a[4], a[5]);
  int is_question = number == CREATE_RULESET && a[0] == 0 && (int)a[2] == VERSION_FLAG;
  return is_question && result > abi ? abi : result;
}
