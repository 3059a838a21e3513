#include <stdio.h>
#include <stdlib.h>

struct node {
    struct node *l;
    long v;
    struct node *r;
};

static struct node *build(long depth, long v) {
    if (depth == 0) {
        return NULL;
    }
    struct node *t = malloc(sizeof *t);
    if (t == NULL) {
        abort();
    }
    t->l = build(depth - 1, 2 * v);
    t->v = v;
    t->r = build(depth - 1, 2 * v + 1);
    return t;
}

static long total(const struct node *t) {
    return t == NULL ? 0 : total(t->l) + t->v + total(t->r);
}

static void release(struct node *t) {
    if (t != NULL) {
        release(t->l);
        release(t->r);
        free(t);
    }
}

int main(int argc, char **argv) {
    long n = argc > 1 ? atol(argv[1]) : 0;
    struct node *kept = build(n, 1);
    long result = 0;
    for (long depth = 4; depth <= n; depth += 4) {
        for (long count = 1L << (n - depth + 4); count > 0; count--) {
            struct node *t = build(depth, count);
            result += total(t);
            release(t);
        }
    }
    printf("%ld\n", result + total(kept));
    release(kept);
    return 0;
}
