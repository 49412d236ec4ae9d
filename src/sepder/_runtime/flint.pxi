# Binds the functions that flint.py found. Each kernel on FLINT includes this.

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport uintptr_t

from sepder._runtime.flint cimport (
    add_function, add_multiple_function, cleanup_function, dot_function, fmpz, get_limbs_function,
    is_large, limb, mpz, mpz_of, set_limbs_function, shift_function, size_function, slong,
    zero_function,
)

from sepder._runtime import flint


cdef void *found(name) except NULL:
    return <void *> <uintptr_t> flint.ADDRESSES[name]


cdef dot_function fmpz_vec_dot_general = <dot_function> found("_fmpz_vec_dot_general")
cdef add_function fmpz_add = <add_function> found("fmpz_add")
cdef add_multiple_function fmpz_addmul_si = <add_multiple_function> found("fmpz_addmul_si")
cdef shift_function fmpz_fdiv_q_2exp = <shift_function> found("fmpz_fdiv_q_2exp")
cdef shift_function fmpz_fdiv_r_2exp = <shift_function> found("fmpz_fdiv_r_2exp")
cdef set_limbs_function fmpz_set_ui_array = <set_limbs_function> found("fmpz_set_ui_array")
cdef get_limbs_function fmpz_get_ui_array = <get_limbs_function> found("fmpz_get_ui_array")
cdef size_function fmpz_size = <size_function> found("fmpz_size")
cdef zero_function fmpz_vec_zero = <zero_function> found("_fmpz_vec_zero")
cdef cleanup_function flint_cleanup = <cleanup_function> found("flint_cleanup")


cdef object as_int(fmpz value):
    if not is_large(value):
        return value
    cdef mpz *number = mpz_of(value)
    data = PyBytes_FromStringAndSize(<char *> number.limbs, abs(number.size) * sizeof(limb))
    size = int.from_bytes(data, "little")
    return -size if number.size < 0 else size
