/* Usage: libcrypto fetch|context COUNT. Prints the nanoseconds that one call takes, and the size of what it fetched. */
#include <openssl/evp.h>
#include <openssl/provider.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int size;

static void fetch_in(OSSL_LIB_CTX *libctx) {
  EVP_MD *digest = EVP_MD_fetch(libctx, "SHA256", NULL);
  if (digest == NULL) exit(EXIT_FAILURE);
  size = EVP_MD_get_size(digest);
  EVP_MD_free(digest);
}

static void cached_fetch(void) { fetch_in(NULL); }

static void new_context(void) {
  OSSL_LIB_CTX *libctx = OSSL_LIB_CTX_new();
  OSSL_PROVIDER *provider = OSSL_PROVIDER_load(libctx, "default");
  fetch_in(libctx);
  OSSL_PROVIDER_unload(provider);
  OSSL_LIB_CTX_free(libctx);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec * 1e9 + time.tv_nsec;
}

int main(int argc, char **argv) {
  if (argc != 3) return EXIT_FAILURE;
  void (*job)(void) = strcmp(argv[1], "fetch") == 0 ? cached_fetch : new_context;
  long count = atol(argv[2]);
  /* The first calls set the library up and fill its caches. */
  for (long i = 0; i < 3 + count / 4; i++) job();
  double start = now();
  for (long i = 0; i < count; i++) job();
  printf("%f %d\n", (now() - start) / count, size);
  return EXIT_SUCCESS;
}
