/* The history of an exception: where it was raised, and the calls that it has left since.
 *
 * Only the exception that is travelling has its history here. Compiled code saves that in a string
 * where a handler keeps the exception, and restores it when the exception is raised again.
 */
#include "sink.h"

/* A place in the program. The names are offsets of C strings from the start of the table. */
typedef struct {
    uint64_t id;
    /* The index of the call that was replaced by this code, or NO_CALLER. */
    uint32_t caller;
    /* The function's name, and how MLton.Exn.history writes its frame. */
    uint32_t function, frame;
    uint32_t file, line, column;
} Site;

#define NO_CALLER UINT32_MAX

/* Defined by the compiled program, in order of `id`. */
extern const struct {
    uint64_t count;
    Site sites[];
} smelt_history_sites;

enum kind { RAISED, RAISED_AGAIN, CALLED, LEFT_OUT };

typedef struct {
    /* Zero for a place in the library. */
    uint64_t site;
    uint32_t kind;
    /* A run of calls at one place is one event. */
    uint32_t times;
} Event;

/* A long history keeps this many events at its start, and at least half as many at its end. */
#define KEPT 64

static Event events[2 * KEPT];
static uint32_t event_count;

static uint32_t saturating_sum(uint32_t a, uint32_t b) {
    return a > UINT32_MAX - b ? UINT32_MAX : a + b;
}

static void leave_out_the_middle(void) {
    Event *gap = &events[KEPT];
    for (int index = 1; index <= KEPT / 2; index++)
        gap->times = saturating_sum(gap->times, gap[index].times);
    gap->kind = LEFT_OUT;
    event_count -= KEPT / 2;
    memmove(gap + 1, gap + 1 + KEPT / 2, (event_count - KEPT - 1) * sizeof *gap);
}

static void add(uint64_t site, enum kind kind) {
    if (event_count == 2 * KEPT)
        leave_out_the_middle();
    events[event_count++] = (Event){site, kind, 1};
}

SMELT_SLOW_PATH void smelt_history_raised(uint64_t site) {
    events[0] = (Event){site, RAISED, 1};
    event_count = 1;
}

SMELT_SLOW_PATH void smelt_history_raised_again(uint64_t site) {
    add(site, RAISED_AGAIN);
}

/* The exception has come out of the call at this site. */
SMELT_SLOW_PATH void smelt_history_called(uint64_t site) {
    Event *last = &events[event_count > 0 ? event_count - 1 : 0];
    if (last->kind == CALLED && last->site == site && last->times < UINT32_MAX)
        last->times++;
    else
        add(site, CALLED);
}

void *smelt_history_save(void) {
    return smelt_alloc_string(events, event_count * sizeof(Event));
}

void smelt_history_restore(const void *saved) {
    memcpy(events, smelt_data(saved), smelt_length(saved));
    event_count = smelt_length(saved) / sizeof(Event);
}

static const Site *site_of(const Event *event) {
    const Site *sites = smelt_history_sites.sites;
    size_t low = 0, high = (size_t)smelt_history_sites.count;
    while (event->kind != LEFT_OUT && low < high) {
        size_t middle = low + (high - low) / 2;
        if (sites[middle].id == event->site)
            return &sites[middle];
        if (sites[middle].id < event->site)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

static const Site *caller_of(const Site *site) {
    return site->caller == NO_CALLER ? NULL : &smelt_history_sites.sites[site->caller];
}

static const char *name_at(uint32_t offset) {
    return (const char *)&smelt_history_sites + offset;
}

static void put_place(Sink *sink, const Site *site, const char *to_line, const char *to_column) {
    put(sink, name_at(site->file));
    put(sink, to_line);
    put_number(sink, site->line);
    put(sink, to_column);
    put_number(sink, site->column);
}

/* A line of the report that has yet to be printed, since the next may be the same. */
typedef struct {
    const Site *site;
    enum kind kind;
    uint64_t times;
} Line;

static bool is_same_place(const Site *a, const Site *b) {
    return a->function == b->function && a->file == b->file && a->line == b->line &&
           a->column == b->column;
}

static void put_count(const char *before, uint64_t count, const char *after) {
    put(STANDARD_ERROR, before);
    put_number(STANDARD_ERROR, count);
    put(STANDARD_ERROR, after);
}

static void print_line(Line *line) {
    static const char *const verbs[] = {"  raised in ", "  raised again in ", "  called from "};
    if (!line->site)
        return;
    put(STANDARD_ERROR, verbs[line->kind]);
    put(STANDARD_ERROR, name_at(line->site->function));
    put(STANDARD_ERROR, " at ");
    put_place(STANDARD_ERROR, line->site, ":", ":");
    if (line->times > 1)
        put_count(" (", line->times, " times)");
    put(STANDARD_ERROR, "\n");
    line->site = NULL;
}

static void add_line(Line *pending, Line next) {
    if (pending->site && pending->kind == next.kind && is_same_place(pending->site, next.site)) {
        pending->times += next.times;
    } else {
        print_line(pending);
        *pending = next;
    }
}

/* An event stands for its site and for each call that was inlined on the way there. */
static void report_event(Line *pending, const Event *event, const Site *first, enum kind kind) {
    uint64_t lines = 0;
    bool is_uniform = true;
    for (const Site *site = first; site; site = caller_of(site), lines++)
        is_uniform &= is_same_place(site, first);
    for (const Site *site = first; site; site = caller_of(site))
        add_line(pending, (Line){site, site == first ? kind : CALLED, 1});
    if (event->times > 1 && is_uniform) {
        add_line(pending, (Line){first, CALLED, lines * (event->times - 1)});
    } else if (event->times > 1) {
        print_line(pending);
        put_count("  ... the last ", lines, " calls");
        put_count(" are made ", event->times, " times in all\n");
    }
}

void smelt_history_report(const void *saved) {
    const Event *event = smelt_data(saved), *end = event + smelt_length(saved) / sizeof *event;
    Line pending = {0};
    /* What the library raises counts as raised where the program called it. */
    for (bool is_first = true; event < end; event++) {
        const Site *site = site_of(event);
        if (event->kind == LEFT_OUT) {
            print_line(&pending);
            put_count("  ... at least ", event->times, " calls are left out\n");
        } else if (site) {
            report_event(&pending, event, site, is_first ? RAISED : event->kind);
            is_first = false;
        }
    }
    print_line(&pending);
}

/* The most times that the text repeats one event. */
#define MAX_REPEATS 1000

static void put_entry(Sink *sink, const char *text) {
    put_bytes(sink, text, strlen(text) + 1);
}

static void put_raise(Sink *sink, const Site *site) {
    const char *frame = name_at(site->frame);
    size_t name_length = 0;
    while (frame[name_length] && frame[name_length] != ' ')
        name_length++;
    put_bytes(sink, frame, name_length);
    put(sink, ".<raise> ");
    put_place(sink, site, " ", ".");
    put_entry(sink, "");
}

/* The stack of the first raise, as MLton writes it. */
static void put_text(Sink *sink, const void *saved) {
    const Event *event = smelt_data(saved), *end = event + smelt_length(saved) / sizeof *event;
    for (; event < end && !(event->kind == RAISED_AGAIN && sink->length > 0); event++) {
        const Site *first = site_of(event);
        if (first && sink->length == 0)
            put_raise(sink, first);
        for (uint32_t done = 0; done < event->times && done < MAX_REPEATS; done++)
            for (const Site *site = first; site; site = caller_of(site))
                put_entry(sink, name_at(site->frame));
        if (event->kind == LEFT_OUT || event->times > MAX_REPEATS)
            put_entry(sink, "...");
    }
}

/* The entries of MLton.Exn.history, each ended by a null character. */
void *smelt_history_text(void *saved) {
    Sink counter = {0};
    put_text(&counter, saved);
    void **slot = smelt_protect(saved);
    void *text = smelt_alloc_bytes(counter.length);
    put_text(&(Sink){.bytes = smelt_data(text)}, *slot);
    smelt_unprotect(1);
    return text;
}
