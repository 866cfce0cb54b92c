#include "template/flow.h"

#include "template/maps.h"

/* Of actions, parentheses and calls together, which bounds the stack. */
enum { DEEPEST_FLOW = 400, DEEPEST_RECURSION = 2 };

typedef struct Variable {
    Str name;
    Data data;
} Variable;

/* One body with one kind of data, however often it is called with it. */
typedef struct Call {
    Guard guard;
    Data result; /* what its output was made from, or depends on */
    bool is_dead;
} Call;

typedef struct Frame {
    Flow *flow;
    Trail *trail;
    const struct Frame *caller;
    const Actions *body;
    Call *call;
    Data dot;
    VEC(Variable) variables;
} Frame;

static void follow_actions(Frame *frame, const Actions *actions);
static Data follow_pipeline(Frame *frame, const Pipeline *pipeline);

bool flow_is_complete(const Flow *flow) {
    return flow->trail.steps <= LIMIT_FLOW_STEPS;
}

static bool descend(Flow *flow) {
    if (flow->depth >= DEEPEST_FLOW) {
        flow->trail.steps = LIMIT_FLOW_STEPS + 1;
    }
    flow->trail.steps++;
    flow->depth += flow_is_complete(flow);
    return flow_is_complete(flow);
}

static void run_call(Flow *flow, const Frame *caller, Call *call, const Actions *body, Data data) {
    Trail *trail = &flow->trail;
    Frame frame = {.flow = flow, .trail = trail, .caller = caller, .body = body, .call = call, .dot = data};
    VEC_PUSH(trail->arena, &frame.variables, (Variable){STR("$"), data});
    *MAP_ENSURE(trail->arena, &flow->reached, KEY_OF(body), bool) |= !trail->is_dead;
    const Guard *guard = trail->guard;
    const bool was_in_condition = trail->is_in_condition;
    call->is_dead = trail->is_dead;
    trail->guard = &call->guard;
    trail->is_in_condition = false;
    follow_actions(&frame, body);
    trail->guard = guard;
    trail->is_in_condition = was_in_condition;
}

static size_t count_active(const Frame *frame, const Actions *body) {
    size_t count = 0;
    for (; frame; frame = frame->caller) {
        count += frame->body == body;
    }
    return count;
}

static Data call_body(Frame *frame, const Actions *body, Data data) {
    Trail *trail = frame->trail;
    if (!body || count_active(frame, body) >= DEEPEST_RECURSION) {
        data_escape(trail, data);
        return data_derived(trail, data);
    }
    const uint64_t key[] = {(uintptr_t)body, data_hash(trail, data)};
    const bool is_new = !map_get(&frame->flow->calls, KEY_OF(key));
    Call *call = MAP_ENSURE(trail->arena, &frame->flow->calls, KEY_OF(key), Call);
    if (is_new || call->is_dead == trail->is_dead) {
        VEC_PUSH(trail->arena, &call->guard.callers, trail->guard);
    }
    if (is_new) {
        run_call(frame->flow, frame, call, body, data);
    }
    return data_derived(trail, call->result);
}

static Data call_named(Frame *frame, Str name, Data data) {
    const FlowSources *sources = &frame->flow->sources;
    const Actions defines = name.data ? sources->find_defines(sources->context, name) : (Actions){0};
    Data result = defines.count ? (Data){0} : call_body(frame, NULL, data);
    VEC_EACH (define, &defines) {
        data_join(frame->trail, &result, call_body(frame, &(*define)->body, data));
    }
    return result;
}

/* `include (print $.Template.BasePath "/settings.yaml") .` reads what that file reads, and it is followed
 * anyway. */
static bool names_own_file(const Trail *trail, Data names, Data data) {
    const Access *name = names.count == 1 ? names.items[0].access : NULL;
    return name && str_is(name->key, "BasePath") && data.count == 1 && data.items[0].access == trail->root;
}

static Data apply_include(Frame *frame, Data names, Data data) {
    Data result = {0};
    data_use(frame->trail, names);
    if (names_own_file(frame->trail, names, data)) {
        return data_unknown(frame->trail);
    }
    VEC_EACH (name, &names) {
        data_join(frame->trail, &result,
                  call_named(frame, name->kind == DATUM_TEXT ? name->text : STR_NONE, data));
    }
    return result;
}

static Data apply_tpl(Frame *frame, const Argument *text, Data data) {
    const FlowSources *sources = &frame->flow->sources;
    if (text->operand && text->operand->inside) {
        return call_body(frame, &text->operand->inside->body, data);
    }
    data_use(frame->trail, text->data);
    const Data origins = data_derived(frame->trail, text->data);
    VEC_EACH (origin, &origins) {
        const Templates templates = origin->access
                                        ? sources->find_texts(sources->context, origin->access, origin->text)
                                        : (Templates){0};
        VEC_EACH (template, &templates) {
            call_body(frame, &(*template)->body, data);
        }
    }
    return origins;
}

static Variable *find_variable(const Frame *frame, Str name) {
    for (size_t i = frame->variables.count; i-- > 0;) {
        if (str_equal(frame->variables.items[i].name, name)) {
            return &frame->variables.items[i];
        }
    }
    return NULL;
}

static Data follow_head(Frame *frame, const Operand *operand) {
    Trail *trail = frame->trail;
    switch (operand->kind) {
    case OPERAND_DOT:
        return frame->dot;
    case OPERAND_VARIABLE: {
        const Variable *variable = find_variable(frame, operand->text);
        return variable ? variable->data : data_unknown(trail);
    }
    case OPERAND_STRING:
        return data_of(trail, (Datum){.kind = DATUM_TEXT, .text = operand->text});
    case OPERAND_PIPELINE: {
        // `(.Values.a).b` is how a template allows for a missing `a`.
        const Data data = follow_pipeline(frame, operand->pipeline);
        return operand->fields.count ? data_optional(trail, data) : data;
    }
    default:
        return str_is(operand->text, "dict") ? maps_apply(trail, FUNCTION_DICT, &(Arguments){0}) : (Data){0};
    }
}

static Data follow_operand(Frame *frame, const Operand *operand) {
    Data data = follow_head(frame, operand);
    VEC_EACH (field, &operand->fields) {
        data = data_field(frame->trail, data, *field, (*field)->text);
    }
    return data;
}

static void push_guard(Trail *trail, Data tested, bool is_else) {
    Guard *guard = ARENA_NEW(trail->arena, Guard);
    *guard = (Guard){.outer = trail->guard, .tested = data_accesses(trail, tested), .is_else = is_else};
    trail->guard = guard;
}

/* Each argument of `and` and `or` guards those after it. */
static Arguments follow_arguments(Frame *frame, const Command *command, const Data *piped) {
    Trail *trail = frame->trail;
    const Guard *guard = trail->guard;
    Arguments arguments = {0};
    for (size_t i = 1; i < command->operands.count; i++) {
        const Argument argument = {follow_operand(frame, &command->operands.items[i]),
                                   &command->operands.items[i]};
        VEC_PUSH(trail->arena, &arguments, argument);
        if (command->function == FUNCTION_LOGIC) {
            push_guard(trail, argument.data, false);
        }
    }
    trail->guard = guard;
    if (piped) {
        VEC_PUSH(trail->arena, &arguments, (Argument){.data = *piped});
    }
    return arguments;
}

/* As in `.Files.Get "a.conf"`. */
static Data call_method(Trail *trail, Data method, const Arguments *arguments) {
    Data result = maps_apply(trail, FUNCTION_OTHER, arguments);
    VEC_EACH (callee, &method) {
        VEC_EACH (argument, &arguments->items[0].data) {
            if (callee->kind == DATUM_ACCESS && argument->kind == DATUM_TEXT) {
                const Datum made = {.kind = DATUM_DERIVED, .access = callee->access, .text = argument->text};
                data_join(trail, &result, data_of(trail, made));
            }
        }
    }
    return result;
}

static Data follow_command(Frame *frame, const Command *command, const Data *piped) {
    const Operand *first = &command->operands.items[0];
    const Arguments arguments = follow_arguments(frame, command, piped);
    if (first->kind != OPERAND_FUNCTION || first->fields.count) {
        const Data data = follow_operand(frame, first);
        return arguments.count ? call_method(frame->trail, data, &arguments) : data;
    }
    if (command->function == FUNCTION_INCLUDE && arguments.count == 2) {
        return apply_include(frame, arguments.items[0].data, arguments.items[1].data);
    }
    if (command->function == FUNCTION_TPL && arguments.count == 2) {
        return apply_tpl(frame, &arguments.items[0], arguments.items[1].data);
    }
    return maps_apply(frame->trail, command->function, &arguments);
}

/* Go unwraps what a command gives, after which a key of nil is nil and no failure. */
static Data unwrapped(Trail *trail, Data data) {
    Data copy = {0};
    data_join(trail, &copy, data);
    VEC_EACH (datum, &copy) {
        datum->is_strict = false;
    }
    return copy;
}

static Data follow_commands(Frame *frame, const Pipeline *pipeline) {
    Data data = {0};
    if (!pipeline || !descend(frame->flow)) {
        return data;
    }
    VEC_EACH (command, &pipeline->commands) {
        data = follow_command(frame, command, command == pipeline->commands.items ? NULL : &data);
    }
    frame->flow->depth--;
    return unwrapped(frame->trail, data);
}

/* An assignment may lie in a branch, so the variable keeps what it had as an alternative. */
static void set_variable(Frame *frame, Str name, Data data, bool assigns) {
    Variable *variable = assigns ? find_variable(frame, name) : NULL;
    if (variable) {
        data_join(frame->trail, &variable->data, data);
    } else {
        VEC_PUSH(frame->trail->arena, &frame->variables, (Variable){name, data});
    }
}

/* The keys of `.Files.Glob "*.ini"` are paths, and stand for those files. Other keys are unknown. */
static Data range_keys(Trail *trail, Data items) {
    Data keys = data_unknown(trail);
    VEC_EACH (item, &items) {
        if (item->kind == DATUM_DERIVED && item->text.data) {
            data_join(trail, &keys, data_of(trail, *item));
        }
    }
    return keys;
}

/* The last variable gets the data; one before it is a range's key. */
static void set_variables(Frame *frame, const Pipeline *pipeline, Data data) {
    for (size_t i = 0; pipeline && i < pipeline->variables.count; i++) {
        const bool is_last = i + 1 == pipeline->variables.count;
        set_variable(frame, pipeline->variables.items[i], is_last ? data : range_keys(frame->trail, data),
                     pipeline->assigns);
    }
}

static Data follow_pipeline(Frame *frame, const Pipeline *pipeline) {
    const Data data = follow_commands(frame, pipeline);
    set_variables(frame, pipeline, data);
    return data;
}

static void add_to_result(Frame *frame, Data data) {
    data_join(frame->trail, &frame->call->result, data_derived(frame->trail, data));
}

static void follow_branch(Frame *frame, const Actions *body, Data dot, Data tested, bool is_else) {
    const Guard *guard = frame->trail->guard;
    const Data outer_dot = frame->dot;
    const size_t variables = frame->variables.count;
    push_guard(frame->trail, tested, is_else);
    frame->dot = dot;
    follow_actions(frame, body);
    frame->variables.count = variables;
    frame->dot = outer_dot;
    frame->trail->guard = guard;
}

static void follow_control(Frame *frame, const Action *action) {
    const size_t variables = frame->variables.count;
    frame->trail->is_in_condition = true;
    const Data tested = follow_commands(frame, action->pipeline);
    frame->trail->is_in_condition = false;
    const Data inner = action->kind == ACTION_RANGE ? data_items(frame->trail, tested) : tested;
    set_variables(frame, action->pipeline, inner);
    add_to_result(frame, tested);
    follow_branch(frame, &action->body, action->kind == ACTION_IF ? frame->dot : inner, tested, false);
    if (action->otherwise.count) {
        follow_branch(frame, &action->otherwise, frame->dot, tested, true);
    }
    frame->variables.count = variables;
}

static void follow_action(Frame *frame, const Action *action) {
    switch (action->kind) {
    case ACTION_IF:
    case ACTION_WITH:
    case ACTION_RANGE:
        follow_control(frame, action);
        break;
    case ACTION_OUTPUT: {
        const Data data = follow_pipeline(frame, action->pipeline);
        data_use(frame->trail, data);
        add_to_result(frame, data);
        break;
    }
    case ACTION_VARIABLE:
        follow_pipeline(frame, action->pipeline);
        break;
    case ACTION_CALL:
    case ACTION_BLOCK:
        add_to_result(frame, call_named(frame, action->name->text, follow_pipeline(frame, action->pipeline)));
        break;
    default:
        break;
    }
}

static void follow_actions(Frame *frame, const Actions *actions) {
    if (!descend(frame->flow)) {
        return;
    }
    VEC_EACH (action, actions) {
        follow_action(frame, *action);
    }
    frame->flow->depth--;
}

Flow *flow_new(Arena *arena, Str anchor, FlowSources sources) {
    Flow *flow = ARENA_NEW(arena, Flow);
    *flow = (Flow){.trail = {.arena = arena, .anchor = anchor, .root = ARENA_NEW(arena, Access)},
                   .sources = sources};
    VEC_PUSH(arena, &flow->trail.accesses, flow->trail.root);
    return flow;
}

void flow_render(Flow *flow, const Template *template) {
    Trail *trail = &flow->trail;
    run_call(flow, NULL, ARENA_NEW(trail->arena, Call), &template->body,
             data_of(trail, (Datum){.kind = DATUM_ACCESS, .access = trail->root}));
}

void flow_try(Flow *flow, const Actions *body) {
    Trail *trail = &flow->trail;
    if (!map_get(&flow->reached, KEY_OF(body))) {
        trail->is_dead = true;
        run_call(flow, NULL, ARENA_NEW(trail->arena, Call), body, data_unknown(trail));
    }
}

bool flow_renders(const Flow *flow, const Actions *body) {
    const bool *is_rendered = map_get(&flow->reached, KEY_OF(body));
    return is_rendered && *is_rendered;
}
