/* Every extension links this, so that it runs on any libomp that the process has loaded.

   From LLVM 19 on, and in Xcode 16.4, clang ends each schedule(dynamic) loop with this call. It
   does nothing on a CPU, and libomp 18 lacks it. Being hidden, this copy serves nobody else. */
#if defined(__clang__) && defined(_OPENMP) && !defined(_WIN32)
__attribute__((visibility("hidden"))) void __kmpc_dispatch_deinit(void *location, int thread) {
    (void)location, (void)thread;
}
#else
typedef int nothing_to_define;
#endif
