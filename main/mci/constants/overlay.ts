// Flags
export const MCI_OVLY_OPEN_WS = 0x10000;
export const MCI_OVLY_OPEN_PARENT = 0x20000;
export const MCI_OVLY_INFO_TEXT = 0x10000;
export const MCI_OVLY_WINDOW_HWND = 0x10000;
export const MCI_OVLY_WINDOW_STATE = 0x40000;
export const MCI_OVLY_WINDOW_TEXT = 0x80000;
export const MCI_OVLY_WINDOW_ENABLE_STRETCH = 0x100000;
export const MCI_OVLY_WINDOW_DISABLE_STRETCH = 0x200000;
export const MCI_OVLY_RECT = 0x10000;
export const MCI_OVLY_PUT_SOURCE = 0x20000;
export const MCI_OVLY_PUT_DESTINATION = 0x40000;
export const MCI_OVLY_PUT_FRAME = 0x80000;
export const MCI_OVLY_PUT_VIDEO = 0x100000;
export const MCI_OVLY_WHERE_SOURCE = 0x20000;
export const MCI_OVLY_WHERE_DESTINATION = 0x40000;
export const MCI_OVLY_WHERE_FRAME = 0x80000;
export const MCI_OVLY_WHERE_VIDEO = 0x100000;

// Items of status
export const MCI_OVLY_STATUS_HWND = 0x4001;
export const MCI_OVLY_STATUS_STRETCH = 0x4002;

// Items of capability
export const MCI_OVLY_GETDEVCAPS_CAN_STRETCH = 0x4001;
export const MCI_OVLY_GETDEVCAPS_CAN_FREEZE = 0x4002;
export const MCI_OVLY_GETDEVCAPS_MAX_WINDOWS = 0x4003;

// Values
export const MCI_OVLY_WINDOW_DEFAULT = 0;

// Canyon's own flags, on bits that Windows leaves free
export const MCI_CANYON_OVLY_OPEN_CAMERA = 0x40000;
export const MCI_CANYON_OVLY_INFO_CAMERA = 0x20000;
