/*
 * The hook engine, as the program that embeds it sees it.
 * On failure a `char **error` gets a new string, which the caller frees; it may be NULL.
 */
#ifndef UNDERSTUDY_HOOK_HOST_H
#define UNDERSTUDY_HOOK_HOST_H

#include <understudy/hook.h>

/* Hook points. They last as long as the process. */

typedef struct us_point us_point;

/*
 * Copies `name` and borrows the rest: `parameters` is C text such as "(const char *name, int32_t code)".
 * Nothing is parsed yet. A slot that is already registered gives its point.
 */
us_point *us_point_register(const char *name, const char *result_type, const char *parameters,
                            us_function *slot);

/* In order of registration. */
us_point *us_point_first(void);
us_point *us_point_next(const us_point *point);

/* NULL if there is none; us_hook_error() then says so, and suggests a name. */
us_point *us_point_find(const char *name);
us_point *us_point_of_slot(const us_function *slot);

const char *us_point_name(const us_point *point);
const char *us_point_result_type(const us_point *point);
const char *us_point_parameters(const us_point *point);
us_function *us_point_slot(const us_point *point);

/* Parsed at the first call, which may come before a fork. NULL, with us_hook_error(), if it cannot be. */
const us_signature *us_point_signature(us_point *point);

/* Stores the plugins on the point in chain order, each once, without hidden ones. Returns how many. */
size_t us_point_plugins(const us_point *point, const us_plugin **plugins, size_t capacity);

/* The point that an interceptor was called on; for a proxy, the pattern's; NULL for us_closure_new. */
us_point *us_call_point(const us_call *call);

/* Tells fault reports that the host calls a plugin's `function` ahead of the point's chain. */
void us_point_note_override(us_point *point, us_plugin *plugin, us_function function);

/* The function at the bottom of a slot's chain. */
us_function us_point_original(const us_function *slot);
int us_point_set_original(us_function *slot, us_function original);

/* Signatures and closures */

us_signature *us_signature_parse(const char *result_type, const char *parameters, char **error);
void us_signature_free(us_signature *signature);

/* `arguments` holds the address of each. `result` gets exactly the declared type, and may be NULL. */
void us_signature_invoke(const us_signature *signature, us_function function, void **arguments, void *result);

/*
 * A function of that signature which runs `handler`; NULL on failure. `name` and `signature` are borrowed
 * for ever. Once `owner` (or NULL) is unloaded it returns zero. Make closures after a fork, not before.
 */
us_function us_closure_new(us_plugin *owner, const char *name, const us_signature *signature,
                           us_call_callback handler, void *data);

/* The address of each argument, as us_signature_invoke takes them. */
void **us_call_arguments(us_call *call);

/* `print` gets a pointer of that type (const aside), never NULL, and returns a new string. */
void us_printer_register(const char *pointer_type, char *(*print)(const void *pointer));

/* When `pending` gives something new after a `before`, that hook has thrown: the original is skipped. */
void us_hooks_set_pending_check(const void *(*pending)(void));

/* Plugins */

#define US_PRIORITY_HIGHEST 0x7fffffff

typedef int (*us_plugin_entry)(us_plugin *plugin);

/* Copies both. `arguments` is NULL, or "KEY=VALUE" strings that end with NULL. */
us_plugin *us_plugin_new(const char *name, const char *const *arguments);

/* Whether the plugin has asked for the argument at that place among those given. */
bool us_plugin_has_read_argument(const us_plugin *plugin, size_t index);

/* Leaves the plugin out of us_point_plugins and of the chain in fault reports. */
void us_plugin_hide(us_plugin *plugin);

/* Runs `entry`. If it or any of its requests fails, unloads the plugin; us_hook_error() says why. */
int us_plugin_install(us_plugin *plugin, us_plugin_entry entry);

/* Undoes all that the plugin did. The handle stays valid for calls that are under way. */
void us_plugin_unload(us_plugin *plugin);

/* How many slots and functions the plugin has hooked. */
size_t us_plugin_hook_count(const us_plugin *plugin);

/* Modules: C code compiled with libtcc, or a shared library. They survive a fork, with private data. */

typedef struct us_module us_module;

/*
 * Compiles `count` UTF-8 texts in a child process, under a time limit, and loads the result here.
 * `include_folders` ends with NULL; each file's own folder is searched too. Warnings are errors, and
 * an error reads "file:line: message". `name` labels the module's frames: "plugin spy".
 */
us_module *us_module_compile(const char *name, const char *const *file_names, const char *const *texts,
                             size_t count, const char *const *include_folders, char **error);

/* It is first opened and closed on trial in a child process, so its constructors run twice. */
us_module *us_module_open(const char *name, const char *library_path, char **error);

/* A compiled module's object code (NULL for a library), from which a running process loads its own copy. */
const void *us_module_image(const us_module *module, size_t *size);
us_module *us_module_load(const char *name, const void *image, size_t size, char **error);

const char *us_module_name(const us_module *module);

/* NULL if the module does not define it. */
us_function us_module_function(const us_module *module, const char *name);
void *us_module_variable(const us_module *module, const char *name);

/* Only for a module whose code and data nothing refers to any more. */
void us_module_free(us_module *module);

/* Writes "file:line" for an address in a module's code. False for any other address. */
bool us_module_place(uintptr_t address, char *place, size_t capacity);

/* Faults */

/* SIGQUIT, as on Android: the thread that gets it reports where it is, and goes on. */
#define US_SIGNAL_WHERE 3

/* No signal: a module has called exit(), or a sanitizer has stopped it. */
#define US_SIGNAL_EXIT 0

/*
 * Runs in a signal handler. The first line of `report` names the fault; the others give frames, the hook
 * point and its chain. After any signal but US_SIGNAL_WHERE the process then dies of it.
 */
typedef void (*us_fault_callback)(int signal, const char *report, void *data);

/* Installs the handlers, and enters the calling thread. */
void us_faults_install(us_fault_callback callback, void *data);

/* Gives the calling thread a stack on which to report an overflow, until the thread ends. */
void us_faults_enter_thread(void);

/* Inline hooks */

/* The function's first instructions, the patch and the trampoline, as a new string. Nothing is patched. */
char *us_function_disassemble(us_function target, char **error);

#endif
