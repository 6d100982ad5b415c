/* Runs a kernel's blocks one after another. Each thread of a block has a stack of its own, and runs until it comes to a
 * barrier or ends. Threads go in random order, and give way at every atomic, so that a missing barrier shows.
 *
 * When it counts, they go in order instead, and each warp's reads and writes are gathered into 32-byte sectors. */
#include <stdint.h>
#include <string.h>

enum { MOST_THREADS = 1024, WARP = 32, STACK_BYTES = 1 << 14, SAVED_REGISTERS = 6, SEEN_BITS = 16, MOST_ARRAYS = 64 };
enum { RUNNING = 0, ENDED = -1 }; /* Any other state is the number of the barrier that the thread waits at. */

struct { int32_t thread[3], threads[3], block[3], blocks[3]; } place;
int counting;
int64_t sectors;
struct { uintptr_t first, end; } arrays[MOST_ARRAYS];
int64_t array_count;

static char stacks[MOST_THREADS][STACK_BYTES + 64] __attribute__((aligned(64)));
static void *resume_at[MOST_THREADS], *scheduler;
static int states[MOST_THREADS];
static void (*kernel)(void *), *arguments;
static uint64_t random_state = 88172645463325252u, visit;
static struct { uint64_t sector, visit; } seen[1 << SEEN_BITS];

__attribute__((naked, noinline)) static void change_stack(void **save, void *load) {
    __asm__("pushq %r15; pushq %r14; pushq %r13; pushq %r12; pushq %rbp; pushq %rbx;"
            "movq %rsp, (%rdi); movq %rsi, %rsp;"
            "popq %rbx; popq %rbp; popq %r12; popq %r13; popq %r14; popq %r15; ret");
}

void wait_at(int state) {
    states[place.thread[0]] = state;
    change_stack(&resume_at[place.thread[0]], scheduler);
}

void give_way(void) {
    if (!counting) wait_at(RUNNING);
}

/* A warp pays once for each sector that it reads between two barriers, and once for each that it writes. A sector that
 * another has pushed out of `seen` is paid for again, so the count errs on the high side. */
void touch(uintptr_t address, int writes) {
    uint64_t sector = address / 32 * 2 + writes, slot = sector * 0x9E3779B97F4A7C15u >> (64 - SEEN_BITS);
    if (seen[slot].sector == sector && seen[slot].visit == visit) return;
    seen[slot].sector = sector;
    seen[slot].visit = visit;
    for (int array = 0; array < array_count; array++)
        if (arrays[array].first <= address && address < arrays[array].end) {
            sectors++;
            return;
        }
}

static void thread_main(void) {
    kernel(arguments);
    wait_at(ENDED);
}

static int random_below(int bound) {
    random_state ^= random_state << 13;
    random_state ^= random_state >> 7;
    random_state ^= random_state << 17;
    return (random_state >> 32) * bound >> 32;
}

static void run_to_barrier(int threads) {
    int waiting[MOST_THREADS];
    for (int thread = 0; thread < threads; thread++) waiting[thread] = threads - 1 - thread;
    for (int left = threads; left > 0;) {
        int chosen = counting ? left - 1 : random_below(left), thread = waiting[chosen];
        visit += thread % WARP == 0;
        place.thread[0] = thread;
        change_stack(&scheduler, resume_at[thread]);
        if (states[thread] != RUNNING) waiting[chosen] = waiting[--left];
    }
}

static int run_block(int threads) {
    for (int thread = 0; thread < threads; thread++) {
        /* As if the thread had been stopped just before calling thread_main. */
        void **top = (void **)(stacks[thread] + STACK_BYTES);
        top[-2] = thread_main;
        resume_at[thread] = top - 2 - SAVED_REGISTERS;
    }
    do {
        run_to_barrier(threads);
        for (int thread = 1; thread < threads; thread++)
            if (states[thread] != states[0]) return 0;
    } while (states[0] != ENDED);
    return 1;
}

/* Returns 0 if the threads of a block stopped at different barriers. */
int run_grid(void *entry, void *words, int across, int down, int threads) {
    kernel = entry;
    arguments = words;
    memcpy(&place, (int32_t[]){0, 0, 0, threads, 1, 1, 0, 0, 0, across, down, 1}, sizeof place);
    for (place.block[1] = 0; place.block[1] < down; place.block[1]++)
        for (place.block[0] = 0; place.block[0] < across; place.block[0]++)
            if (!run_block(threads)) return 0;
    return 1;
}
