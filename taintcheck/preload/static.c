/* Two helpers that the preload needs only in a static program; see services/replacements.c. */

/* Replaces memcpy's ifunc resolver, and picks our memcpy. */
__asm__(".pushsection .text\n"
        ".type choose_memcpy, @function\n"
        "choose_memcpy:\n"
        ".cfi_startproc\n"
        "mov _vgr00000ZU_NONE_taintcheck_memcpy@GOTPCREL(%rip), %rax\n"
        "ret\n"
        ".cfi_endproc\n"
        ".size choose_memcpy, .-choose_memcpy\n"

        /* Stands in for __errno_location. The tool sets the offset from the thread pointer. */
        ".type errno_by_offset, @function\n"
        "errno_by_offset:\n"
        ".cfi_startproc\n"
        "mov %fs:0, %rax\n"
        "add errno_offset(%rip), %rax\n"
        "ret\n"
        ".cfi_endproc\n"
        ".size errno_by_offset, .-errno_by_offset\n"
        ".data\n"
        ".p2align 3\n"
        "errno_offset: .quad 0\n"
        ".popsection");
