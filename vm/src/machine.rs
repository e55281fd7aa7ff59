//! A live machine in this process, to which declarations are added one batch at a time.
//! `c/session.c` is the other side.

use crate::{Compiler, Value};
use smelt_frontend::core::{Dec, Program, TyVar, VarId};
use std::ffi::{CStr, CString, OsStr, OsString, c_char, c_int, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::OnceLock;

/// Why a run did not reach its end. The machine stays usable, with its bindings intact.
#[derive(Debug)]
pub enum Stop {
    Raised(Value),
    Interrupted,
    Exited(i32),
    /// The program called `smelt_vm_suspend`. See [`Machine::resume`].
    Suspended,
    /// It ran out of stack or memory, reached a missing C symbol or met a limit of the compiler.
    Failed(String),
}

/// A loaded batch of declarations. It may be run any number of times.
#[derive(Clone, Copy, Debug)]
pub struct Code {
    first: u32,
    count: u32,
}

#[repr(C)]
struct Outcome {
    kind: i32,
    status: i32,
    exception: u64,
    message: *const c_char,
}

/// `struct smelt_vm_session`.
#[repr(C)]
struct Session {
    open: unsafe extern "C" fn(c_int, *mut *mut c_char),
    load: unsafe extern "C" fn(*const u8, usize) -> *const c_char,
    add_library: unsafe extern "C" fn(*const c_char) -> *const c_char,
    run: unsafe extern "C" fn(u32, u32) -> *const Outcome,
    resume: unsafe extern "C" fn() -> *const Outcome,
    abandon: unsafe extern "C" fn(),
    global: unsafe extern "C" fn(u32) -> u64,
    forget: unsafe extern "C" fn(u32),
    interrupt: unsafe extern "C" fn(),
}

static SESSION: OnceLock<&'static Session> = OnceLock::new();

/// Stops the current run at its next call or loop. Safe in a signal handler.
pub fn interrupt() {
    if let Some(session) = SESSION.get() {
        // SAFETY: it only sets two variables.
        unsafe { (session.interrupt)() }
    }
}

/// A process has one at most. SML code runs on the calling thread, on the machine's own stack.
pub struct Machine {
    session: &'static Session,
    compiler: Compiler,
    units: u32,
}

fn c_string(text: &OsStr) -> Result<CString, String> {
    CString::new(text.as_bytes()).map_err(|_| format!("`{}` contains a NUL", text.display()))
}

/// # Safety
/// `message` is null or a C string.
unsafe fn checked(message: *const c_char) -> Result<(), String> {
    if message.is_null() {
        return Ok(());
    }
    Err(unsafe { CStr::from_ptr(message) }.to_string_lossy().into_owned())
}

// SAFETY, for the calls through `session`: the library was built from this crate's C sources, and
// `&mut self` keeps two calls from overlapping.
impl Machine {
    /// Starts the machine in the shared library at `library`, built from [`crate::sources`].
    pub fn new(library: &Path, name: &OsStr, args: &[OsString]) -> Result<Machine, String> {
        let path = c_string(library.as_os_str())?;
        let words = [name].into_iter().chain(args.iter().map(OsString::as_os_str));
        let words = words.map(|word| c_string(word).map(CString::into_raw));
        let mut words = words.collect::<Result<Vec<_>, _>>()?;
        words.push(std::ptr::null_mut());
        let session = unsafe {
            let handle = libc::dlopen(path.as_ptr(), libc::RTLD_NOW | libc::RTLD_GLOBAL);
            let symbol: *mut c_void = match handle.is_null() {
                true => handle,
                false => libc::dlsym(handle, c"smelt_vm_session".as_ptr()),
            };
            match symbol.cast::<Session>().as_ref() {
                Some(session) => session,
                None => return Err(checked(libc::dlerror()).err().unwrap_or_default()),
            }
        };
        SESSION.set(session).map_err(|_| "a process can hold only one machine")?;
        unsafe { (session.open)(words.len() as c_int - 1, words.leak().as_mut_ptr()) };
        Ok(Machine { session, compiler: Compiler::for_session(), units: 0 })
    }

    /// Compiles and loads top-level declarations. `program` may only grow from call to call.
    pub fn load(&mut self, program: &Program, decs: &[Dec]) -> Result<Code, Stop> {
        let (image, count) = self.compiler.batch(program, decs).map_err(Stop::Failed)?;
        unsafe { checked((self.session.load)(image.as_ptr(), image.len())) }
            .map_err(Stop::Failed)?;
        self.units += count;
        Ok(Code { first: self.units - count, count })
    }

    /// The free type variables that the last load took for the element type of a new array.
    pub fn fixed_layouts(&self) -> Vec<TyVar> {
        self.compiler.fixed_layouts()
    }

    /// If it stops, the declarations before the one that stopped stay bound.
    pub fn run(&mut self, code: Code) -> Result<(), Stop> {
        unsafe { Self::result((self.session.run)(code.first, code.count)) }
    }

    /// Continues the run that was suspended last.
    pub fn resume(&mut self) -> Result<(), Stop> {
        unsafe { Self::result((self.session.resume)()) }
    }

    /// Drops the run that was suspended last.
    pub fn abandon(&mut self) {
        unsafe { (self.session.abandon)() }
    }

    unsafe fn result(outcome: *const Outcome) -> Result<(), Stop> {
        let outcome = unsafe { &*outcome };
        match outcome.kind {
            0 => Ok(()),
            1 => Err(Stop::Raised(Value(outcome.exception))),
            2 => Err(Stop::Interrupted),
            3 => Err(Stop::Exited(outcome.status)),
            4 => Err(Stop::Suspended),
            _ => unsafe { checked(outcome.message) }.map_err(Stop::Failed),
        }
    }

    /// Opens a shared library, in which `_import`, `_symbol` and `_address` then find names.
    pub fn load_library(&mut self, path: &Path) -> Result<(), String> {
        let path = c_string(path.as_os_str())?;
        unsafe { checked((self.session.add_library)(path.as_ptr())) }
    }

    /// The value of a top-level variable, once its declaration has run.
    pub fn global(&self, var: VarId) -> Option<Value> {
        let word = unsafe { (self.session.global)(self.compiler.shown_global(var)?) };
        (word != 0).then_some(Value(word))
    }

    /// Lets go of a variable that no later batch names, unless a loaded function reads it.
    pub fn forget(&mut self, var: VarId) {
        if let Some(global) = self.compiler.unread_global(var) {
            unsafe { (self.session.forget)(global) }
        }
    }
}
